/* order_maker.h - working out a song's play order, in slices of a few milliseconds. */
#pragma once

#include "timeline/sweep.h"

struct order_maker {
    struct play_order order; /* whole once it is done */
    struct sweep sweep;
    uint32_t *track_counts; /* of the events ordered so far */
    uint32_t count;
};

/* False when memory runs out. A zeroed maker may be closed, which also frees its order. */
bool order_maker_open(struct order_maker *maker, const struct song *song);
void order_maker_close(struct order_maker *maker);

/* True when it is done, after which it must not be called. */
bool order_maker_work(struct order_maker *maker);
