#include "repair/sound_change.h"

#include "timeline/note_reader.h"

enum {
    MOST_TICKS_OFF = 3
};

struct sound_change {
    uint32_t note_count;     /* with another program, or too far from where they belong */
    uint32_t vanished_count; /* that had a length, and have none */
    uint64_t first_tick;     /* of the former, in the old song */
};

struct heard_note {
    uint64_t tick;
    uint64_t end_tick; /* UINT64_MAX if nothing ends it */
    uint32_t voice;    /* its port, channel and key */
    uint32_t number;
    uint8_t program;
};

static int compare_by_voice(const void *first, const void *second)
{
    const struct heard_note *a = first;
    const struct heard_note *b = second;

    return a->voice != b->voice ? ORDER_OF(a->voice, b->voice) : ORDER_OF(a->number, b->number);
}

/* The notes of one voice keep their order in a rewrite, so two such lists pair row by row. */
static struct heard_note *list_by_voice(const struct song *song, bool has_ports)
{
    struct heard_note *notes = calloc((size_t)song->note_count + 1, sizeof *notes);
    struct note_reader reader = {0};
    struct note note;
    uint32_t count = 0;

    if (notes && note_reader_open(&reader, song)) {
        for (; note_reader_next(&reader, &note); count++)
            notes[count] = (struct heard_note){
                note.tick, note.heard_ending == HEARD_ENDED ? note.heard_end_tick : UINT64_MAX,
                slot_of(has_ports ? song->file_tracks[note.track].port : 0, note.channel, note.key),
                count, note.program};
    }
    note_reader_close(&reader);
    if (!notes || count < song->note_count) {
        free(notes);
        return NULL;
    }
    array_sort(notes, count, sizeof *notes, compare_by_voice);
    return notes;
}

static bool is_in_place(const struct retiming *retiming, uint64_t old_tick, uint64_t new_tick)
{
    const uint64_t due = old_tick == UINT64_MAX ? old_tick : retime(retiming, old_tick);

    return MAX(due, new_tick) - MIN(due, new_tick) <= MOST_TICKS_OFF;
}

static bool find_change(struct sound_change *change, const struct song *before,
                        const struct song *after, const struct retiming *retiming)
{
    struct heard_note *old = list_by_voice(before, after->port_count > 1);
    struct heard_note *new = list_by_voice(after, after->port_count > 1);
    const bool is_listed = old && new;

    *change = (struct sound_change){.first_tick = UINT64_MAX};
    for (uint32_t i = 0; is_listed && i < MIN(before->note_count, after->note_count); i++) {
        change->vanished_count += old[i].end_tick > old[i].tick && new[i].end_tick == new[i].tick;
        if (old[i].program == new[i].program && is_in_place(retiming, old[i].tick, new[i].tick) &&
            is_in_place(retiming, old[i].end_tick, new[i].end_tick))
            continue;
        change->note_count++;
        change->first_tick = MIN(change->first_tick, old[i].tick);
    }
    free(old);
    free(new);
    return is_listed;
}

bool sound_change_list(const struct workpiece *work, const struct song *before,
                       const struct retiming *retiming)
{
    struct text *out = &work->changes->lines;
    struct sound_change change;

    if (!find_change(&change, before, work->song, retiming))
        return FAIL_NO_MEMORY(work->failure);
    if (change.vanished_count > 0) {
        text_format(out, "end notes at the tick they start (%u); a finer division would keep them",
                    change.vanished_count);
        workpiece_end_line(work);
    }
    if (change.note_count > 0) {
        const struct position first = position_at_tick(&before->time, change.first_tick);

        text_format(out, "change the instrument or the length of %u note%s as heard, from bar ",
                    change.note_count, PLURAL(change.note_count));
        position_add_briefly(out, &first);
        workpiece_end_line(work);
    }
    return true;
}
