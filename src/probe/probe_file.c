#include "probe/probe_file.h"

#include "base/number.h"
#include "smf/writer.h"
#include "timeline/note_reader.h"

enum cue_kind {
    CUE_TEMPO,
    CUE_METER,
    CUE_PROGRAM,
    CUE_CONTROLLER,
    CUE_RELEASE,
    CUE_CLICK,
    CUE_END
};

/* Events of one kind, evenly spaced. On one tick they come in the order of their kinds. */
struct cue {
    uint16_t track;
    enum cue_kind kind;
    uint32_t tick;
    uint32_t value;   /* a tempo, a meter, or the ticks that a click lasts */
    uint32_t repeats; /* after the first */
    uint32_t spacing;
};

#define METER(numerator, power) ((numerator) << 8 | (power))

enum {
    WOODBLOCK = 115,
    IDLE_CONTROLLER = 102, /* it has no meaning, so it is not heard */
    LOWEST_KEY = 67,
    KEY_COUNT = 12,
    VELOCITY = 110,

    /* Neither is a usual division, nor a whole number of ticks to a MIDI clock. */
    FINE = 520,
    COARSE = 75,

    DROP_FRAME_80 = 0xE350,
    TWO_SECONDS = 2 * 30 * 80 /* of timecode */
};

static const struct cue tempos[] = {
    /* No tempo is a whole qpm, or a whole number of microseconds to a tick. Each change lies in a
     * long gap, so that one gap too early or too late is plain to hear. */
    {0, CUE_TEMPO, 0, 400000, 0, 0},
    {0, CUE_TEMPO, 0, 663130, 0, 0},
    {0, CUE_TEMPO, 19 * FINE / 2, 596421, 0, 0},
    {1, CUE_TEMPO, 35 * FINE / 2, 452380, 0, 0},
    {0, CUE_TEMPO, 26 * FINE, 1490300, 0, 0},
    {0, CUE_TEMPO, 31 * FINE, 703856, 0, 0},

    /* The repeat of 6/8 and the change to 2/2 lie inside their bars. */
    {0, CUE_METER, 0, METER(3, 2), 0, 0},
    {0, CUE_METER, 6 * FINE, METER(6, 3), 1, 4 * FINE},
    {0, CUE_METER, 13 * FINE, METER(2, 1), 0, 0},
    {0, CUE_METER, 21 * FINE, METER(5, 2), 0, 0},

    {1, CUE_PROGRAM, 0, 0, 0, 0},
    {1, CUE_CLICK, 0, 52, 25, FINE},
    {1, CUE_CONTROLLER, 3 * FINE, 0, 13, 0},         /* a queue for one event a poll */
    {1, CUE_CLICK, 26 * FINE - 26, 52, 0, 0},        /* held across a change of tempo */
    {1, CUE_CLICK, 27 * FINE + 4, 20, 3, FINE},      /* just short of a coarser tick */
    {1, CUE_CLICK, 32 * FINE, 51, 29, 4 * FINE / 3}, /* deltas that each round the same way */

    /* So many gaps, so late in the song, that even a float's rounding adds up. The last tempo is
     * chosen so that each loses nearly half of a float's last digit. */
    {2, CUE_CONTROLLER, 46 * FINE, 0, 4000, 3},

    /* The last note, the last channel event and the end are three places. */
    {1, CUE_CONTROLLER, 72 * FINE, 0, 0, 0},
    {1, CUE_END, 73 * FINE + 4, 0, 0, 0},
};

static const struct cue defaults[] = {
    {0, CUE_PROGRAM, 0, 0, 0, 0},
    {0, CUE_CLICK, 3 * COARSE, 8, 17, COARSE},

    /* At this division, a player that restarts at a tempo event gains 2 or 3 ms at each. */
    {0, CUE_TEMPO, 8 * COARSE + 37, 580270, 2, 2 * COARSE},
    {0, CUE_TEMPO, 14 * COARSE + 37, 518620, 1, 2 * COARSE},

    {0, CUE_CONTROLLER, 21 * COARSE, 0, 0, 0},
    {0, CUE_END, 22 * COARSE, 0, 0, 0},
};

static const struct cue smpte[] = {
    {0, CUE_TEMPO, 0, 750000, 0, 0},
    {0, CUE_PROGRAM, 0, 0, 0, 0},
    {0, CUE_CLICK, 0, 160, 5, TWO_SECONDS},
    {0, CUE_END, 11 * TWO_SECONDS / 2, 0, 0, 0},
};

static const struct design {
    const char *name;
    const struct cue *cues;
    size_t cue_count;
    uint16_t division;
    uint16_t track_count;
} designs[PROBE_COUNT] = {
    [PROBE_TEMPOS] = {"tempos", tempos, COUNT_OF(tempos), FINE, 3},
    [PROBE_DEFAULTS] = {"defaults", defaults, COUNT_OF(defaults), COARSE, 1},
    [PROBE_SMPTE] = {"smpte", smpte, COUNT_OF(smpte), DROP_FRAME_80, 1},
};

struct planned {
    uint32_t tick;
    enum cue_kind kind;
    uint32_t value; /* of a click or its release, the key */
    size_t number;
};

struct plan {
    ARRAY(struct planned) events;
    uint32_t click_count;
};

static bool plan_event(struct plan *plan, uint32_t tick, enum cue_kind kind, uint32_t value)
{
    const struct planned event = {tick, kind, value, plan->events.count};

    return ARRAY_PUSH(&plan->events, event);
}

static bool plan_cue(struct plan *plan, const struct cue *cue)
{
    bool has_memory = true;

    for (uint32_t i = 0; has_memory && i <= cue->repeats; i++) {
        const uint32_t tick = cue->tick + i * cue->spacing;
        const uint32_t key = LOWEST_KEY + plan->click_count % KEY_COUNT;

        plan->click_count += cue->kind == CUE_CLICK;
        has_memory = cue->kind == CUE_CLICK
                         ? plan_event(plan, tick, CUE_CLICK, key) &&
                               plan_event(plan, tick + cue->value, CUE_RELEASE, key)
                         : plan_event(plan, tick, cue->kind, cue->value);
    }
    return has_memory;
}

static int compare_planned(const void *first, const void *second)
{
    const struct planned *a = first;
    const struct planned *b = second;

    if (a->tick != b->tick)
        return ORDER_OF(a->tick, b->tick);
    return a->kind != b->kind ? ORDER_OF(a->kind, b->kind) : ORDER_OF(a->number, b->number);
}

static void write_event(struct smf_writer *writer, const struct planned *event, uint16_t track)
{
    const uint8_t channel = track == 2;
    const uint8_t meter[] = {(uint8_t)(event->value >> 8), (uint8_t)event->value,
                             CLOCKS_PER_QUARTER, 8};

    switch (event->kind) {
    case CUE_TEMPO:
        smf_write_tempo(writer, event->tick, event->value);
        break;
    case CUE_METER:
        smf_write_meta(writer, event->tick, META_TIME_SIGNATURE, meter, sizeof meter);
        break;
    case CUE_PROGRAM:
        smf_write_channel(writer, event->tick, STATUS_PROGRAM | channel, WOODBLOCK, 0);
        break;
    case CUE_CONTROLLER:
        smf_write_channel(writer, event->tick, STATUS_CONTROL | channel, IDLE_CONTROLLER,
                          event->number & MIDI_DATA_MAX);
        break;
    case CUE_RELEASE:
        smf_write_channel(writer, event->tick, STATUS_NOTE_OFF | channel, (uint8_t)event->value, 0);
        break;
    case CUE_CLICK:
        smf_write_channel(writer, event->tick, STATUS_NOTE_ON | channel, (uint8_t)event->value,
                          VELOCITY);
        break;
    case CUE_END:
        break;
    }
}

static bool write_track(struct smf_writer *writer, const struct design *design, uint16_t track)
{
    struct plan plan = {0};
    bool has_memory = true;
    uint64_t end_tick = 0;

    for (size_t i = 0; has_memory && i < design->cue_count; i++)
        has_memory = design->cues[i].track != track || plan_cue(&plan, &design->cues[i]);
    ARRAY_SORT(&plan.events, compare_planned);
    smf_begin_track(writer);
    for (size_t i = 0; i < plan.events.count; i++) {
        write_event(writer, &plan.events.items[i], track);
        end_tick = plan.events.items[i].tick;
    }
    smf_end_track(writer, end_tick);
    ARRAY_FREE(&plan.events);
    return has_memory;
}

static bool read_notes(struct probe_file *file)
{
    struct note_reader reader;

    if (!note_reader_open(&reader, &file->song))
        return false;
    while (file->note_count < MOST_PROBE_NOTES &&
           note_reader_next(&reader, &file->notes[file->note_count]))
        file->note_count++;
    note_reader_close(&reader);
    return file->note_count == file->song.note_count;
}

static bool open_file(struct probe_file *file, const struct design *design, struct failure *failure)
{
    struct smf_writer writer = smf_writer_start(design->track_count > 1, design->division, false);
    bool is_open = true;

    file->name = design->name;
    for (uint16_t track = 0; is_open && track < design->track_count; track++)
        is_open = write_track(&writer, design, track) || FAIL_NO_MEMORY(failure);
    is_open = is_open && smf_writer_finish(&writer, failure) &&
              song_open_bytes(&file->song, writer.bytes.bytes, writer.bytes.length,
                              &(struct song_options){0}, failure) &&
              (read_notes(file) || FAIL_NO_MEMORY(failure));
    text_free(&writer.bytes);
    return is_open;
}

bool probe_files_open(struct probe_file files[PROBE_COUNT], struct failure *failure)
{
    memset(files, 0, PROBE_COUNT * sizeof *files);
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++) {
        if (!open_file(&files[kind], &designs[kind], failure)) {
            probe_files_close(files);
            return false;
        }
    }
    return true;
}

void probe_files_close(struct probe_file files[PROBE_COUNT])
{
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++)
        song_close(&files[kind].song);
}

void probe_file_add_notes(struct text *text, const struct probe_file *file)
{
    text_add(text, "seconds,key,end_seconds,bar,beat\n");
    for (const struct note *note = file->notes; note < file->notes + file->note_count; note++) {
        const struct position start = position_at_tick(&file->song.time, note->tick);

        number_add_fixed(text, start.seconds, TIME_DECIMALS);
        text_format(text, ",%u,", note->key);
        number_add_fixed(text, song_seconds(&file->song, note->end_tick), TIME_DECIMALS);
        text_format(text, ",%u,%u\n", (unsigned)start.bar, start.beat);
    }
}

void probe_file_add_length(struct text *text, const struct probe_file *file)
{
    number_add_fixed(text, song_end(&file->song).seconds, TIME_DECIMALS);
    text_add_char(text, '\n');
}
