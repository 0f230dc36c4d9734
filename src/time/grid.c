#include "time/grid.h"

static struct ratio line_quarter(const struct time_map *map, enum grid grid, int128 index)
{
    switch (grid) {
    case GRID_CLOCK:
        return ratio_of(index, CLOCKS_PER_QUARTER);
    case GRID_SPP:
        return ratio_of(index, CLOCKS_PER_QUARTER / CLOCKS_PER_SONG_POSITION);
    case GRID_BEAT:
        return meter_map_beat_start(&map->meter, index);
    default:
        return meter_map_bar_start(&map->meter, index);
    }
}

struct position grid_line(const struct time_map *map, enum grid grid, int128 index)
{
    return position_at_quarter(map, line_quarter(map, grid, index));
}

int128 grid_floor(const struct time_map *map, enum grid grid, const struct position *position)
{
    switch (grid) {
    case GRID_CLOCK:
        return ratio_floor(position_clock(position));
    case GRID_SPP:
        return position_spp(position);
    case GRID_BEAT:
        return meter_map_locate(&map->meter, position->quarter).beat_index;
    default:
        return position->bar - 1;
    }
}

int128 grid_ceiling(const struct time_map *map, enum grid grid, const struct position *position)
{
    const int128 floor = grid_floor(map, grid, position);

    return floor + (ratio_compare(line_quarter(map, grid, floor), position->quarter) < 0);
}
