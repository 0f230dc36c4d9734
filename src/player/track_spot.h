/* track_spot.h - a place among the events of one track, for players whose state is kept at the
 * track's own checkpoints. A block is the events from one checkpoint to the next.
 */
#pragma once

#include "timeline/song.h"

/* For the place after every event of a tick. */
#define WHOLE_TICK UINT32_MAX

struct track_spot {
    uint16_t track; /* an index into the file's tracks, of one that plays in the song */
    uint64_t tick;
    uint32_t offset; /* of the last event on that tick that is passed */
};

static inline struct track_spot spot_at_end(const struct track *track)
{
    return (struct track_spot){track->index, track->end_tick, WHOLE_TICK};
}

static inline bool spot_has_passed(struct track_spot spot, const struct event *event)
{
    return event->tick < spot.tick || (event->tick == spot.tick && event->offset <= spot.offset);
}

static inline size_t track_checkpoint_count(const struct track *track)
{
    return track->event_count / TRACK_CHECKPOINT_EVENTS;
}

static inline struct track_reader track_block_start(const struct track *track, size_t block)
{
    return track_seek_index(track, (uint32_t)block * TRACK_CHECKPOINT_EVENTS);
}

/* The block that the spot lies in. */
size_t spot_block(const struct song *song, struct track_spot spot);

/* For one array with an item for the start of each block, and for the end of each track: where each
 * track's begin, and last how many there are. The caller frees it. NULL when memory runs out. */
size_t *song_first_blocks(const struct song *song);
