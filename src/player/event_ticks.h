/* event_ticks.h - tick 0 and the ticks that hold an event in any track, numbered from 0.
 *
 * They are decoded a block at a time, when first asked for. Only the start of each block and the
 * blocks last used are kept. Tracks are merged by marking their ticks in a window of bits, which is
 * several times as quick as putting their events in order.
 */
#pragma once

#include "timeline/song.h"

enum {
    TICKS_PER_BLOCK = 256,
    WINDOW_WORDS = 128
};

struct tick_block {
    size_t number; /* plus 1; or 0 */

    /* The last is the first of the next block. Those past the end are UINT64_MAX. */
    uint64_t ticks[TICKS_PER_BLOCK + 1];
};

struct waiting_track {
    uint64_t tick; /* of its next event */
    uint32_t track;
};

struct event_ticks {
    const struct song *song;
    struct track_reader *readers;
    struct waiting_track *heap; /* the tracks that have events past the window, soonest first */
    size_t heap_count;
    uint64_t window[WINDOW_WORDS];
    uint64_t window_tick;
    size_t word;        /* those before it are empty */
    uint64_t last_tick; /* the one last taken from the window */
    size_t events_read;
    bool is_filling; /* the window */

    /* Of a block that is partly loaded. */
    size_t loading_number; /* plus 1; or 0 */
    size_t loaded_count;

    ARRAY(uint64_t) block_starts; /* ends with UINT64_MAX once all are known */
    struct tick_block *blocks;
};

/* False when memory runs out. Zeroed ticks may be closed. */
bool event_ticks_open(struct event_ticks *ticks, const struct song *song);
void event_ticks_close(struct event_ticks *ticks);

/* Reads about so many events towards a block, which may be the first that is not yet known. True
 * once it is quick to ask for. */
bool event_ticks_prepare(struct event_ticks *ticks, size_t number, size_t events);

/* NULL past the last. It is valid until the next call of either function. */
const struct tick_block *event_ticks_block(struct event_ticks *ticks, size_t number);

size_t event_ticks_count_before(struct event_ticks *ticks, uint64_t tick);
