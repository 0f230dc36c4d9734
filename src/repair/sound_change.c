#include "repair/sound_change.h"

#include "timeline/note_reader.h"

enum {
    MOST_TICKS_OFF = 3,
    NOTES_PER_REPORT = 1 << 15
};

struct heard_note {
    uint64_t tick;
    uint64_t end_tick; /* UINT64_MAX if nothing ends it */
    uint32_t next;     /* of its voice, by number */
    uint8_t program;
};

/* The notes of one port, channel and key, by their numbers from 1. A rewrite keeps their order. */
struct voice {
    uint32_t first;
    uint32_t last;
};

struct comparison {
    const struct workpiece *work;
    const struct retiming *retiming;
    struct heard_note *old_notes;
    uint32_t old_count;
    struct voice *voices;

    uint32_t changed_count;  /* with another program, or too far from where they belong */
    uint64_t first_tick;     /* of those, in the old song */
    uint32_t vanished_count; /* that had a length, and have none */
};

static void keep_old(struct comparison *comparison, struct voice *voice, struct heard_note note)
{
    const uint32_t number = ++comparison->old_count;

    comparison->old_notes[number] = note;
    *(voice->last == 0 ? &voice->first : &comparison->old_notes[voice->last].next) = number;
    voice->last = number;
}

static bool is_in_place(const struct retiming *retiming, uint64_t old_tick, uint64_t new_tick)
{
    const uint64_t due = old_tick == UINT64_MAX ? old_tick : retime(retiming, old_tick);

    return MAX(due, new_tick) - MIN(due, new_tick) <= MOST_TICKS_OFF;
}

static void compare_new(struct comparison *comparison, struct voice *voice, struct heard_note new)
{
    const struct heard_note old = comparison->old_notes[voice->first];

    voice->first = old.next;
    comparison->vanished_count += old.end_tick > old.tick && new.end_tick == new.tick;
    if (old.program == new.program && is_in_place(comparison->retiming, old.tick, new.tick) &&
        is_in_place(comparison->retiming, old.end_tick, new.end_tick))
        return;
    comparison->changed_count++;
    comparison->first_tick = MIN(comparison->first_tick, old.tick);
}

static bool read_notes(struct comparison *comparison, const struct song *song,
                       enum repair_stage stage,
                       void (*take)(struct comparison *, struct voice *, struct heard_note))
{
    const bool has_ports = comparison->work->song->port_count > 1;
    const struct progress progress = workpiece_progress(comparison->work, stage);
    struct note_reader reader;
    struct note note;
    bool may_go_on = true;
    uint32_t count = 0;

    if (!note_reader_open(&reader, song))
        return FAIL_NO_MEMORY(comparison->work->failure);
    while (may_go_on && note_reader_next(&reader, &note)) {
        const uint8_t port = has_ports ? song->file_tracks[note.track].port : 0;
        const uint64_t end_tick =
            note.heard_ending == HEARD_ENDED ? note.heard_end_tick : UINT64_MAX;

        take(comparison, &comparison->voices[slot_of(port, note.channel, note.key)],
             (struct heard_note){note.tick, end_tick, .program = note.program});
        if (++count % NOTES_PER_REPORT == 0)
            may_go_on = progress_report(&progress, count, song->note_count);
    }
    note_reader_close(&reader);
    return (may_go_on && count == song->note_count) ||
           progress_fail(&progress, comparison->work->failure);
}

static void list(const struct comparison *comparison, const struct song *before)
{
    struct text *out = &comparison->work->changes->lines;

    if (comparison->vanished_count > 0) {
        text_format(out, "end notes at the tick they start (%u); a finer division would keep them",
                    comparison->vanished_count);
        workpiece_end_line(comparison->work);
    }
    if (comparison->changed_count > 0) {
        const struct position first = position_at_tick(&before->time, comparison->first_tick);

        text_format(out, "change the instrument or the length of %u note%s as heard, from bar ",
                    comparison->changed_count, PLURAL(comparison->changed_count));
        position_add_briefly(out, &first);
        workpiece_end_line(comparison->work);
    }
}

bool sound_change_list(const struct workpiece *work, const struct song *before,
                       const struct retiming *retiming)
{
    const uint32_t voice_count = slot_of(work->song->port_count > 1 ? SMF_MAX_PORTS : 1, 0, 0);
    struct comparison comparison = {
        .work = work,
        .retiming = retiming,
        .old_notes = calloc((size_t)before->note_count + 1, sizeof *comparison.old_notes),
        .voices = calloc(voice_count, sizeof *comparison.voices),
        .first_tick = UINT64_MAX,
    };
    const bool is_compared =
        ((comparison.old_notes && comparison.voices) || FAIL_NO_MEMORY(work->failure)) &&
        read_notes(&comparison, before, REPAIR_HEARING_OLD, keep_old) &&
        read_notes(&comparison, work->song, REPAIR_HEARING_NEW, compare_new);

    if (is_compared)
        list(&comparison, before);
    free(comparison.old_notes);
    free(comparison.voices);
    return is_compared;
}
