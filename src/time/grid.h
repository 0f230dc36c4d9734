/* grid.h - the lines that a song is stepped along, numbered from 0 at its start. */
#pragma once

#include "time/position.h"

enum grid {
    GRID_CLOCK,
    GRID_SPP,
    GRID_BEAT,
    GRID_BAR,
    GRID_COUNT
};

struct position grid_line(const struct time_map *map, enum grid grid, int128 index);

/* The last line at or before a position, and the first at or after it. */
int128 grid_floor(const struct time_map *map, enum grid grid, const struct position *position);
int128 grid_ceiling(const struct time_map *map, enum grid grid, const struct position *position);
