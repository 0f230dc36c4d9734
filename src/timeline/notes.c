#include "timeline/notes.h"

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
