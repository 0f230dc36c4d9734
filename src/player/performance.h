/* performance.h - a song's events in the order that a faulty player would send them, with its
 * times.
 *
 * It reads ahead only as far as the player could bring an event forward.
 */
#pragma once

#include "player/rendition.h"
#include "timeline/note_reader.h"

struct pending_event {
    struct ratio seconds;
    uint64_t tick;
    uint32_t offset;
};

struct performance {
    struct rendition *rendition;
    struct cursor cursor;
    struct note_reader notes; /* keeps step with the cursor, if releases are timed by their notes */
    uint64_t end_tick;
    ARRAY(struct pending_event) pending; /* a heap, soonest first */
    struct ratio unread_seconds;         /* no event beyond the cursor is due before this */
    bool is_out_of_memory;
};

/* False when memory runs out. A zeroed performance may be closed. */
bool performance_open(struct performance *performance, struct rendition *rendition);
void performance_close(struct performance *performance);

/* Starts on the events from one tick up to, and not including, another. */
void performance_seek(struct performance *performance, uint64_t first_tick, uint64_t end_tick);

/* False after the last, or with `is_out_of_memory` set. */
bool performance_next(struct performance *performance, struct event *event, struct ratio *seconds);
