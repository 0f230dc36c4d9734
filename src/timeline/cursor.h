/* cursor.h - the events of all tracks in the order of play: by tick, track, then place in the file.
 *
 * A cursor stands between two events, and `index` counts those before it. It decodes on demand
 * and holds one reader per track, whatever the song's size.
 */
#pragma once

#include "timeline/song.h"

struct cursor_entry {
    uint64_t tick;
    uint32_t track; /* an index into song->tracks */
};

struct cursor {
    const struct song *song;
    struct track_reader *readers;
    struct cursor_entry *heap; /* the tracks that have more, soonest first */
    size_t heap_count;
    uint32_t index;
};

/* Starts before the first event. False when memory runs out. */
bool cursor_open(struct cursor *cursor, const struct song *song);
void cursor_close(struct cursor *cursor);

bool cursor_next(struct cursor *cursor, struct event *event);

/* The tick of the next event; UINT64_MAX at the end. */
static inline uint64_t cursor_next_tick(const struct cursor *cursor)
{
    return cursor->heap_count > 0 ? cursor->heap[0].tick : UINT64_MAX;
}

/* As cursor_next, but only for an event before `tick`. */
static inline bool cursor_next_before(struct cursor *cursor, uint64_t tick, struct event *event)
{
    return cursor_next_tick(cursor) < tick && cursor_next(cursor, event);
}

/* The first tick with events after that of the next event, or UINT64_MAX. The cursor stays. */
uint64_t cursor_second_tick(const struct cursor *cursor);

/* The tick of the event before the cursor; 0 at the start. */
uint64_t cursor_previous_tick(const struct cursor *cursor);

/* Each stands before: the first event at or after a tick; an event by number; a given event. */
void cursor_seek_tick(struct cursor *cursor, uint64_t tick);
void cursor_seek_index(struct cursor *cursor, uint32_t index);
void cursor_seek_event(struct cursor *cursor, const struct event *event);
