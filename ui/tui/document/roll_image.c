#include "tui/document/roll_image.h"

enum {
    EVENTS_PER_SLICE = 12288
};

static void paint(struct roll_image *image, uint8_t channel, uint8_t key, enum roll_mark mark)
{
    struct roll_cell *cell = &image->cells[image->column][key];

    if (channel == MIDI_DRUM_CHANNEL || cell->mark > mark)
        return;
    *cell = (struct roll_cell){(uint8_t)mark, channel};
    image->lowest_key = MIN(image->lowest_key, key);
    image->highest_key = MAX(image->highest_key, key);
}

static void paint_onset(struct roll_image *image, const struct event *event)
{
    uint8_t *drums = &image->drum_velocities[image->column];

    if (event_channel(event) == MIDI_DRUM_CHANNEL)
        *drums = (uint8_t)MIN(*drums + event->values[1], UINT8_MAX);
    paint(image, event_channel(event), event->values[0], ROLL_ONSET);
}

static void paint_held(struct roll_image *image)
{
    const bool is_over = cursor_next_tick(&image->cursor) == UINT64_MAX;

    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        const bool shows_tails = image->tail_channels >> channel & 1;
        key_set heard = 0;

        for (size_t i = channel; !is_over && i < song_channel_count(image->cursor.song);
             i += MIDI_CHANNELS)
            heard |= image->heard[i].down | image->heard[i].ringing;
        for (unsigned key = 0; key < MIDI_KEYS; key++, heard >>= 1) {
            if (image->held_slots[channel][key] > 0)
                paint(image, channel, (uint8_t)key, heard & 1 ? ROLL_HELD : ROLL_CUT);
            else if (heard & 1 && shows_tails && filter_passes_key(image->filter, (uint8_t)key))
                paint(image, channel, (uint8_t)key, ROLL_TAIL);
        }
    }
}

/* A synthesizer does not know which track a key is from, so a tail goes by its channel. */
static uint16_t channels_shown(const struct song *song, const struct filter *filter)
{
    uint16_t channels = 0;

    for (size_t i = 0; i < song->track_count; i++)
        channels |=
            filter_passes_track(filter, song->tracks[i].index) ? song->tracks[i].channels : 0;
    return filter->channels == 0 ? channels : channels & filter->channels;
}

static bool is_wanted(const struct roll_image *image, uint32_t slot)
{
    return filter_passes_track(image->filter, note_of_slot(slot).track) &&
           filter_passes_channel(image->filter, note_of_slot(slot).channel) &&
           filter_passes_key(image->filter, note_of_slot(slot).key);
}

/* Without memory, a note shows only its onset. */
static void set_open_notes(struct roll_image *image, uint32_t slot, uint32_t count)
{
    const struct note note = note_of_slot(slot);
    const bool was_held = hash_map_get(&image->held, slot) > 0;

    if ((was_held || count > 0) && is_wanted(image, slot) &&
        hash_map_set(&image->held, slot, count))
        image->held_slots[note.channel][note.key] += (uint32_t)((count > 0) - was_held);
}

static void end_unreleased_notes(struct roll_image *image, const struct track *track)
{
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS && track->channels >> channel & 1; key++)
            set_open_notes(image, slot_of(track->index, channel, (uint8_t)key), 0);
    }
}

static void play(struct roll_image *image, const struct event *event)
{
    const struct track *track = &image->cursor.song->file_tracks[event->track];
    const uint32_t slot = note_slot(event);

    heard_apply(image->heard, image->cursor.song, event);
    if (event->type <= EVENT_NOTE_ON && is_wanted(image, slot)) {
        const uint32_t open = hash_map_get(&image->held, slot);

        set_open_notes(image, slot, event_starts_note(event) ? open + 1 : MAX(open, 1) - 1);
        if (event_starts_note(event))
            paint_onset(image, event);
    }
    if (event->offset + event->size == track->events_end_offset)
        end_unreleased_notes(image, track);
}

static struct ratio column_tick(const struct song *song, const struct roll_page *page, int column)
{
    return tempo_map_tick_at_quarter(
        &song->time.tempo, ratio_times(page->column_quarters, page->first_column + column));
}

/* A column shows as held the notes that outlast the events at its left edge. */
static uint64_t next_stop_tick(const struct roll_image *image)
{
    const struct song *song = image->cursor.song;

    if (image->column_has_held)
        return tick_key(ratio_ceiling(column_tick(song, &image->page, image->column + 1)));
    return tick_key(ratio_floor(column_tick(song, &image->page, image->column)) + 1);
}

void roll_image_extend(struct roll_image *image)
{
    uint32_t events_left = EVENTS_PER_SLICE;
    struct event event;

    while (!roll_image_is_painted(image)) {
        const uint64_t stop_tick = next_stop_tick(image);

        while (cursor_next_before(&image->cursor, stop_tick, &event)) {
            play(image, &event);
            if (--events_left == 0)
                return;
        }
        if (image->column_has_held)
            image->column++;
        else
            paint_held(image);
        image->column_has_held = !image->column_has_held;
    }
}

static void take_earlier_notes(struct roll_image *image, struct history *history, uint64_t tick)
{
    history_seek(history, tick);
    memcpy(image->heard, history->heard,
           song_channel_count(history->cursor.song) * sizeof *image->heard);
    hash_map_copy(&image->held, &history->held);
    for (uint32_t i = 0; i < image->held.capacity; i++) {
        const struct hash_slot *entry = &image->held.slots[i];

        if (history_holds(history, entry) && is_wanted(image, entry->key))
            image->held_slots[note_of_slot(entry->key).channel][note_of_slot(entry->key).key]++;
    }
}

static bool is_same_page(const struct roll_page *a, const struct roll_page *b)
{
    return a->columns == b->columns && a->first_column == b->first_column &&
           ratio_compare(a->column_quarters, b->column_quarters) == 0;
}

void roll_image_show(struct roll_image *image, struct roll_page page, struct history *history,
                     const struct filter *filter)
{
    const struct song *song = history->cursor.song;
    const uint64_t first_tick = tick_key(ratio_ceiling(column_tick(song, &page, 0)));
    const bool is_reached = history_reaches(history, first_tick);

    if (is_same_page(&page, &image->page) && !(image->lacks_earlier_notes && is_reached))
        return;

    const struct cursor cursor = image->cursor;

    hash_map_free(&image->held);
    free(image->heard);
    *image = (struct roll_image){.lowest_key = MIDI_DATA_MAX, .filter = filter, .cursor = cursor};
    image->heard = calloc(song_channel_count(song), sizeof *image->heard);
    if (!image->heard || (!cursor.song && !cursor_open(&image->cursor, song)))
        return;
    image->tail_channels = channels_shown(song, filter);
    image->page = page;
    image->lacks_earlier_notes = !is_reached;
    if (is_reached)
        take_earlier_notes(image, history, first_tick);
    cursor_seek_tick(&image->cursor, first_tick);
    roll_image_extend(image);
}

void roll_image_free(struct roll_image *image)
{
    hash_map_free(&image->held);
    cursor_close(&image->cursor);
    free(image->heard);
}
