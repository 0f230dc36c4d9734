/* event_ticks.h - tick 0 and the ticks that hold an event in any track, numbered from 0.
 *
 * They are decoded a block at a time, when first asked for. Only the start of each block and the
 * blocks last used are kept.
 */
#pragma once

#include "timeline/cursor.h"

enum {
    TICKS_PER_BLOCK = 128
};

struct tick_block {
    size_t number; /* plus 1; or 0 */
    uint64_t ticks[TICKS_PER_BLOCK];
};

struct event_ticks {
    struct cursor cursor;
    ARRAY(uint64_t) block_starts; /* ends with UINT64_MAX once all are known */
    struct tick_block *blocks;
};

/* False when memory runs out. Zeroed ticks may be closed. */
bool event_ticks_open(struct event_ticks *ticks, const struct song *song);
void event_ticks_close(struct event_ticks *ticks);

/* UINT64_MAX past the last. */
uint64_t event_ticks_at(struct event_ticks *ticks, size_t number);

size_t event_ticks_count_before(struct event_ticks *ticks, uint64_t tick);
