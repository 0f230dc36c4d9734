#include "beats/onsets.h"

#include "base/estimate.h"
#include "timeline/cursor.h"

enum {
    MOST_EVENTS = 1 << 17,
    UNRELEASED_QUARTERS = 1
};

/* A chord that is played by hand spreads over about this long. */
#define CHORD_SECONDS 0.035

double quarter_at_tick(const struct song *song, uint64_t tick)
{
    return ratio_approximate(tempo_map_quarter(&song->time.tempo, ratio_whole(tick)));
}

/* Notes mostly share their tick with the one before, and the maps are slow to ask. */
static struct sampled_note note_of(const struct song *song, const struct event *event,
                                   const struct sampled_note *before)
{
    struct sampled_note note = {
        .tick = event->tick,
        .length_quarters = UNRELEASED_QUARTERS,
        .track = event->track,
        .channel = event_channel(event),
        .key = event->values[0],
        .velocity = event->values[1],
    };

    if (before && before->tick == event->tick) {
        note.quarter = before->quarter;
        note.seconds = before->seconds;
    } else {
        note.quarter = quarter_at_tick(song, note.tick);
        note.seconds = ratio_approximate(song_seconds(song, note.tick));
    }
    return note;
}

static void end_note(const struct song *song, struct sampled_note *note, uint64_t tick)
{
    note->length_quarters = (float)(quarter_at_tick(song, tick) - note->quarter);
}

bool note_sample_take(struct note_sample *sample, const struct song *song)
{
    uint16_t open[MIDI_CHANNELS][MIDI_KEYS] = {{0}}; /* an index into the notes, plus 1 */
    struct cursor cursor;
    struct event event;

    *sample = (struct note_sample){0};
    if (!ARRAY_RESERVE(&sample->notes, MIN(song->note_count, SAMPLE_MOST_NOTES)) ||
        !cursor_open(&cursor, song))
        return false;
    cursor_seek_tick(&cursor, song->first_note_tick);
    for (uint32_t left = MOST_EVENTS; left > 0 && cursor_next(&cursor, &event); left--) {
        if (event.type > EVENT_NOTE_ON)
            continue;

        uint16_t *number = &open[event_channel(&event)][event.values[0]];
        const struct sampled_note *last =
            sample->notes.count > 0 ? ARRAY_LAST(&sample->notes) : NULL;

        if (*number != 0 && sample->notes.items[*number - 1].tick < event.tick) {
            end_note(song, &sample->notes.items[*number - 1], event.tick);
            *number = 0;
        }
        if (!event_starts_note(&event))
            continue;

        const struct sampled_note note = note_of(song, &event, last);

        if (sample->notes.count == SAMPLE_MOST_NOTES ||
            (last && note.seconds - sample->notes.items[0].seconds > SAMPLE_MOST_SECONDS))
            break;
        sample->notes.items[sample->notes.count++] = note;
        *number = (uint16_t)sample->notes.count;
    }
    sample->is_partial = sample->notes.count < song->note_count;
    cursor_close(&cursor);
    return true;
}

static double first_quarter_seconds(const struct song *song)
{
    return (double)song->time.tempo.changes.items[0].us_per_quarter / MICROSECONDS_PER_SECOND;
}

double axis_to_seconds(struct axis axis, double time)
{
    if (axis.per_quarter == 0)
        return time;
    if (time < 0)
        return time / axis.per_quarter * first_quarter_seconds(axis.song);

    const struct tempo_map *map = &axis.song->time.tempo;

    return ratio_approximate(tempo_map_seconds(
        map, tempo_map_tick_at_quarter(map, ratio_near(time / axis.per_quarter))));
}

double axis_from_seconds(struct axis axis, double seconds)
{
    if (axis.per_quarter == 0)
        return seconds;
    if (seconds < 0)
        return seconds / first_quarter_seconds(axis.song) * axis.per_quarter;

    const struct tempo_map *map = &axis.song->time.tempo;

    return axis.per_quarter * ratio_approximate(tempo_map_quarter(
                                  map, tempo_map_tick_at_seconds(map, ratio_near(seconds))));
}

bool onsets_gather(struct onset_list *onsets, struct note_span notes, struct axis axis)
{
    double chord_start = -INFINITY;
    double chord_size = 0;

    onsets->count = 0;
    if (!ARRAY_RESERVE(onsets, notes.count))
        return false;
    for (uint32_t i = 0; i < notes.count; i++) {
        const struct sampled_note *note = &notes.items[i];
        const double time = axis_of_note(axis, note);

        if (note->seconds - chord_start > CHORD_SECONDS) {
            onsets->items[onsets->count++] = (struct onset){time, 1, i};
            chord_start = note->seconds;
            chord_size = 0;
        }

        struct onset *onset = ARRAY_LAST(onsets);

        onset->time += (time - onset->time) / ++chord_size;
        onset->weight = sqrtf((float)chord_size);
    }
    return true;
}
