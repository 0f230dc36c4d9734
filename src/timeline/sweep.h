/* sweep.h - the events of some tracks in the order of play, once and from the start.
 *
 * A cursor weighs the tracks against each other for every event. This reads each track in turn up
 * to some tick, and sorts that batch by counting, which is quicker.
 */
#pragma once

#include "timeline/song.h"

/* A track that has more events. */
struct sweep_lane {
    uint64_t next_tick;
    uint32_t offset;
    uint32_t events_end_offset;
    uint32_t end_offset;
    uint16_t track;
    uint8_t running_status;
};

/* A plain event is kept decoded. Any other has a size of 0, and is decoded again. */
struct sweep_entry {
    uint32_t ticks; /* since the batch's first */
    uint32_t offset;
    uint16_t lane;
    uint16_t delta;
    uint16_t values;
    uint8_t status;              /* good as the running status before it, too */
    uint8_t size_and_has_status; /* the second in the lowest bit */
};

struct sweep {
    const struct song *song;
    struct sweep_lane *lanes;
    size_t lane_count;

    /* The batch. */
    struct sweep_entry *entries;
    struct sweep_entry *spare; /* for sorting */
    uint32_t capacity;
    uint32_t count;
    uint32_t given_count;
    uint64_t first_tick;
    uint64_t span_ticks;
};

/* Over all the song's tracks. False when memory runs out. A zeroed sweep may be closed. */
bool sweep_open(struct sweep *sweep, const struct song *song);

/* Over `tracks`, which are rising indexes into song->tracks. */
bool sweep_open_some(struct sweep *sweep, const struct song *song, const uint16_t *tracks,
                     size_t count);

void sweep_close(struct sweep *sweep);

/* Replaces `entries` by the next batch. False at the end. */
bool sweep_next_batch(struct sweep *sweep);

static inline bool sweep_next(struct sweep *sweep, struct event *event)
{
    if (sweep->given_count == sweep->count && !sweep_next_batch(sweep))
        return false;

    const struct sweep_entry entry = sweep->entries[sweep->given_count++];
    const struct sweep_lane *lane = &sweep->lanes[entry.lane];
    const uint8_t *file = sweep->song->file.bytes;
    const uint64_t tick = sweep->first_tick + entry.ticks;

    if (entry.size_and_has_status != 0) {
        event_set_plain(event, file, entry.offset, tick,
                        (struct plain_event){entry.size_and_has_status >> 1, entry.delta,
                                             entry.status, entry.values,
                                             entry.size_and_has_status & 1});
    } else {
        decode_any(file, lane->end_offset, &(struct track_place){0, entry.offset, entry.status},
                   event);
        event->tick = tick;
    }
    event->track = lane->track;
    return true;
}
