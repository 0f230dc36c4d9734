/* ruler.h - the positions of many ticks that lie close together, without a search for each.
 *
 * It gives what position_at_tick and tempo_map_seconds give, for ticks in any order.
 */
#pragma once

#include "time/position.h"

/* Start with `map` set and the rest zero. */
struct ruler {
    const struct time_map *map;
    struct position known;
    uint64_t known_tick;
    uint64_t end_tick; /* up to here, only the ticks since `known` differ */
    const struct tempo_change *tempo;
};

struct position ruler_position(struct ruler *ruler, uint64_t tick);

/* Quick for a tick a little after the last position. */
struct ratio ruler_seconds(const struct ruler *ruler, uint64_t tick);
