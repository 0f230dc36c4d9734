#include "tui/roll_image.h"

static void paint(struct roll_image *image, int column, struct note note, enum roll_mark mark)
{
    if (note.channel == MIDI_DRUM_CHANNEL) {
        image->drum_velocities[column] =
            (uint8_t)MIN(image->drum_velocities[column] + note.velocity, UINT8_MAX);
        return;
    }
    image->cells[column][note.key] = (struct roll_cell){(uint8_t)mark, note.channel};
    image->lowest_key = MIN(image->lowest_key, note.key);
    image->highest_key = MAX(image->highest_key, note.key);
}

static bool is_wanted(const struct document *document, struct note note)
{
    return filter_passes_track(&document->events.filter, note.track) &&
           filter_passes_channel(&document->events.filter, note.channel);
}

static void paint_held(struct roll_image *image, struct document *document, int column,
                       uint64_t tick)
{
    struct history *history = &document->stepper.history;

    if (!history_reaches(history, tick))
        return;
    history_seek(history, tick + 1);
    for (uint32_t i = 0; i < history->held.capacity; i++) {
        const struct hash_slot *entry = &history->held.slots[i];

        if (history_holds(history, entry) && is_wanted(document, note_of_slot(entry->key)))
            paint(image, column, note_of_slot(entry->key), ROLL_HELD);
    }
}

static void paint_onsets(struct roll_image *image, struct document *document, int column,
                         uint64_t end_tick)
{
    struct event event;

    while (cursor_next_before(&document->lookup, end_tick, &event)) {
        struct note note = note_of_slot(note_slot(&event));

        note.velocity = event.values[1];
        if (event_starts_note(&event) && is_wanted(document, note))
            paint(image, column, note, ROLL_ONSET);
    }
}

static struct ratio column_tick(const struct song *song, struct ratio column_quarters,
                                int128 column)
{
    return tempo_map_tick_at_quarter(&song->time.tempo, ratio_times(column_quarters, column));
}

void roll_image_paint(struct roll_image *image, struct document *document,
                      struct ratio column_quarters, int128 first_column, int columns)
{
    struct ratio start = column_tick(&document->song, column_quarters, first_column);

    memset(image, 0, sizeof *image);
    image->lowest_key = MIDI_DATA_MAX;
    cursor_seek_tick(&document->lookup, tick_key(ratio_ceiling(start)));
    for (int column = 0; column < columns; column++) {
        const struct ratio end =
            column_tick(&document->song, column_quarters, first_column + column + 1);

        paint_held(image, document, column, tick_key(ratio_floor(start)));
        paint_onsets(image, document, column, tick_key(ratio_ceiling(end)));
        start = end;
    }
}
