#include "timeline/notes.h"

enum {
    SEARCHES_WORTH_SWEEPING = 8192
};

bool notes_count_held(struct hash_map *held, const struct event *event)
{
    if (event->type > EVENT_NOTE_ON)
        return true;

    const uint32_t slot = note_slot(event);
    const uint32_t open = hash_map_get(held, slot);

    return hash_map_set(held, slot, event_starts_note(event) ? open + 1 : MAX(open, 1) - 1);
}

/* Pairs `start` with the next release that `ahead` comes to. */
static struct note pair(const struct track *track, struct track_reader *ahead,
                        const struct event *start)
{
    const uint32_t slot = note_slot(start);
    struct note note = note_of_slot(slot);
    struct event event;

    note.tick = start->tick;
    note.offset = start->offset;
    note.velocity = start->values[1];
    note.end_tick = track->end_tick;
    while (track_read(track, ahead, &event)) {
        if (note_slot(&event) == slot && event_ends_note(&event)) {
            note.end_tick = event.tick;
            note.end_offset = event.offset;
            break;
        }
    }
    return note;
}

struct note note_starting_at(const struct song *song, const struct event *start, uint32_t open)
{
    const struct track *track = &song->file_tracks[start->track];
    struct track_reader ahead = track_seek_offset(track, start->offset);

    for (uint32_t older = 0; older < open; older++)
        pair(track, &ahead, start);
    return pair(track, &ahead, start);
}

bool note_reader_open(struct note_reader *reader, const struct song *song)
{
    *reader = (struct note_reader){.sweep_at_count = SEARCHES_WORTH_SWEEPING};
    return cursor_open(&reader->cursor, song);
}

void note_reader_close(struct note_reader *reader)
{
    cursor_close(&reader->cursor);
    ARRAY_FREE(&reader->searches);
    hash_map_free(&reader->search_numbers);
}

static const struct track_reader *place_in_track(const struct note_reader *reader, uint16_t track)
{
    return &reader->cursor.readers[track - reader->cursor.song->tracks[0].index];
}

/* Forgets the searches that the cursor has overtaken, so memory follows the notes held. */
static void sweep(struct note_reader *reader)
{
    uint32_t kept = 0;

    hash_map_clear(&reader->search_numbers);
    for (size_t i = 0; i < reader->searches.count; i++) {
        const struct note_search search = reader->searches.items[i];

        if (search.reader.index > place_in_track(reader, note_of_slot(search.slot).track)->index) {
            reader->searches.items[kept++] = search;
            reader->is_out_of_memory |= !hash_map_set(&reader->search_numbers, search.slot, kept);
        }
    }
    reader->searches.count = kept;
    reader->sweep_at_count = MAX(SEARCHES_WORTH_SWEEPING, 2 * (size_t)kept);
}

static struct note_search *search_for(struct note_reader *reader, uint32_t slot)
{
    const uint32_t number = hash_map_get(&reader->search_numbers, slot);

    if (number != 0)
        return &reader->searches.items[number - 1];
    if (reader->searches.count >= reader->sweep_at_count)
        sweep(reader);
    if (!ARRAY_PUSH(&reader->searches, (struct note_search){.slot = slot}) ||
        !hash_map_set(&reader->search_numbers, slot, (uint32_t)reader->searches.count))
        reader->is_out_of_memory = true;
    return reader->is_out_of_memory ? NULL : ARRAY_LAST(&reader->searches);
}

bool note_reader_next(struct note_reader *reader, struct note *note)
{
    struct event start;

    do {
        if (!cursor_next(&reader->cursor, &start))
            return false;
    } while (!event_starts_note(&start));

    const struct track_reader *here = place_in_track(reader, start.track);
    struct note_search *search = search_for(reader, note_slot(&start));

    if (!search)
        return false;
    if (search->reader.index < here->index)
        search->reader = *here;
    *note = pair(&reader->cursor.song->file_tracks[start.track], &search->reader, &start);
    return true;
}
