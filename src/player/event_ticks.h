/* event_ticks.h - tick 0 and the ticks that hold an event in any track, numbered from 0.
 *
 * A song can have millions, so they are kept as gaps of a byte each, and read a block at a time.
 */
#pragma once

#include "base/progress.h"
#include "timeline/song.h"

enum {
    MOST_GAPS_PER_BLOCK = 256
};

struct block_start {
    uint64_t tick;
    size_t byte;
};

struct event_ticks {
    ARRAY(uint8_t) gaps; /* one that needs more than a byte is a 0, and then four */
    ARRAY(struct block_start) blocks;
    size_t gaps_per_block;
    size_t gap_count;
    uint64_t last_tick;
};

/* The last of its ticks is the first of the next block. */
struct tick_block {
    size_t number;
    size_t gap_count;
    uint64_t ticks[MOST_GAPS_PER_BLOCK + 1];
    uint64_t next_tick; /* after the last, if it was cut short; or else UINT64_MAX */
};

/* Zeroed ticks may be freed. */
bool event_ticks_make(struct event_ticks *ticks, const struct song *song,
                      const struct progress *progress);
void event_ticks_free(struct event_ticks *ticks);

void event_ticks_read_block(const struct event_ticks *ticks, size_t number,
                            struct tick_block *block);

/* The block that holds `tick`, cut short so that none of its ticks lies after that. */
void event_ticks_read_until(const struct event_ticks *ticks, uint64_t tick,
                            struct tick_block *block);

size_t event_ticks_count_before(const struct event_ticks *ticks, uint64_t tick);

/* These two give UINT64_MAX past the last. */
uint64_t event_ticks_at(const struct event_ticks *ticks, size_t index);
uint64_t event_ticks_after(const struct event_ticks *ticks, uint64_t tick);
