#include "tui/document/sketch.h"

#include <math.h>

#include "smf/writer.h"

#define USUAL_NOTE_SECONDS 0.15

enum {
    DIVISION = 5000,
    TICKS_PER_SECOND = DIVISION * (MICROSECONDS_PER_SECOND / DEFAULT_US_PER_QUARTER),
    SIDE_STICK = 37,
    VELOCITY = 90
};

struct stroke {
    uint64_t tick;
    uint8_t status;
    uint8_t key;
};

/* Releases come before the notes of their tick. */
static int compare_strokes(const void *first, const void *second)
{
    const struct stroke *one = first;
    const struct stroke *other = second;

    return one->tick != other->tick ? ORDER_OF(one->tick, other->tick)
                                    : ORDER_OF(one->status, other->status);
}

static uint64_t tick_at(double seconds)
{
    return (uint64_t)llround(fmax(seconds, 0) * TICKS_PER_SECOND);
}

bool sketch_open(struct song *song, const struct note_list *notes, struct failure *failure)
{
    const size_t count = 2 * (size_t)notes->count;
    struct stroke *strokes = calloc(count + 1, sizeof *strokes);

    if (!strokes)
        return FAIL_NO_MEMORY(failure);
    for (size_t i = 0; i < notes->count; i++) {
        const struct note *note = &notes->notes[i];
        const struct span span = notes->spans[i];
        const uint8_t channel = notes->key_mask == 0 ? MIDI_DRUM_CHANNEL : note->channel;
        const uint8_t key = notes->key_mask == 0 ? SIDE_STICK : note->key;
        const uint64_t end_tick =
            tick_at(span.end > span.start ? span.end : span.start + USUAL_NOTE_SECONDS);

        strokes[2 * i] = (struct stroke){tick_at(span.start), STATUS_NOTE_ON | channel, key};
        strokes[2 * i + 1] =
            (struct stroke){MAX(end_tick, strokes[2 * i].tick + 1), STATUS_NOTE_OFF | channel, key};
    }
    array_sort(strokes, count, sizeof *strokes, compare_strokes);

    struct smf_writer file = smf_writer_start(0, DIVISION, false);

    smf_begin_track(&file);
    for (size_t i = 0; i < count; i++)
        smf_write_channel(&file, strokes[i].tick, strokes[i].status, strokes[i].key, VELOCITY);
    smf_end_track(&file, 0);

    const bool is_open = smf_writer_finish(&file, failure) &&
                         song_open_bytes(song, file.bytes.bytes, file.bytes.length,
                                         &(struct song_options){0}, failure);

    text_free(&file.bytes);
    free(strokes);
    return is_open;
}
