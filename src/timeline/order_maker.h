/* order_maker.h - working out a song's play order, in slices of a few milliseconds. */
#pragma once

#include "timeline/cursor.h"

struct order_maker {
    const struct song *song;
    struct play_order order; /* whole once it is done */

    /* Where ticks are few enough, it counts the events of each and then deals them out. */
    uint32_t *places;
    size_t track;
    struct track_reader reader;
    bool has_counted;

    /* Otherwise it merges the tracks, which takes several times as long. */
    struct cursor cursor;
};

/* False when memory runs out. A zeroed maker may be closed, which also frees its order. */
bool order_maker_open(struct order_maker *maker, const struct song *song);
void order_maker_close(struct order_maker *maker);

/* True when it is done, after which it must not be called. */
bool order_maker_work(struct order_maker *maker);
