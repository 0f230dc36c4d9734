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

/* Moves over the next event, unless the spot lies before that or the reader is at `end_index`. It
 * is quicker than reading the event. `is_meta` may be NULL. */
static inline __attribute__((always_inline)) bool
track_pass_event(const struct track *track, struct track_reader *reader, uint32_t end_index,
                 struct track_spot spot, bool *is_meta)
{
    struct track_place next = reader->place;
    struct plain_event plain;

    if (reader->index >= end_index)
        return false;
    if (decode_plain(track->file + next.offset, next.running_status, &plain)) {
        next = (struct track_place){next.tick + plain.delta, next.offset + plain.size,
                                    (uint8_t)plain.status};
    } else {
        struct track_place place = next;
        struct event event;

        decode_any(track->file, track->end_offset, &place, &event);
        next = place;
        plain.status = event.status;
    }
    if (next.tick >= spot.tick && (next.tick > spot.tick || reader->place.offset > spot.offset))
        return false;
    if (is_meta)
        *is_meta = plain.status == STATUS_META;
    *reader = (struct track_reader){next, reader->index + 1};
    return true;
}

static inline size_t track_checkpoint_count(const struct track *track)
{
    return track->event_count / TRACK_CHECKPOINT_EVENTS;
}

static inline struct track_reader track_block_start(const struct track *track, size_t block)
{
    return track_seek_index(track, (uint32_t)block * TRACK_CHECKPOINT_EVENTS);
}

static inline uint32_t track_block_end(const struct track *track, size_t block)
{
    return (uint32_t)MIN(track->event_count, (block + 1) * TRACK_CHECKPOINT_EVENTS);
}

/* The block that the spot lies in. */
size_t spot_block(const struct song *song, struct track_spot spot);

/* For one array with an item for the start of each block, and for the end of each track: where each
 * track's begin, and last how many there are. The caller frees it. NULL when memory runs out. */
size_t *song_first_blocks(const struct song *song);
