/* tempo_map.h - ticks, quarters and seconds, each from the others.
 *
 * One of quarters and seconds is a fixed multiple of ticks, and the other bends at each tempo
 * change: seconds under metrical division, quarters under SMPTE. The same code serves both.
 *
 * Built by setting tempos in order of tick, then read-only. Changes ascend, the first is at tick
 * 0, and each differs from the one before. Arguments are never negative.
 */
#pragma once

#include "base/array.h"
#include "time/division.h"

/* Packed, since a song can have millions. */
struct tempo_change {
    uint64_t tick;
    uint32_t us_per_quarter;
} __attribute__((packed, aligned(4)));

struct tempo_map {
    struct division division;
    struct ratio steady_per_tick;
    ARRAY(struct tempo_change) changes;
    ARRAY(struct ratio) anchors; /* the bent unit at every few changes, to save memory */
};

/* These two return false when memory runs out. */
bool tempo_map_init(struct tempo_map *map, struct division division);

/* Ticks must rise from call to call, and the tempo must be above 0. */
bool tempo_map_set(struct tempo_map *map, uint64_t tick, uint32_t us_per_quarter);

void tempo_map_free(struct tempo_map *map);

/* The change in force at a tick. */
const struct tempo_change *tempo_map_at(const struct tempo_map *map, uint64_t tick);

struct tempo_range {
    uint32_t fastest_us;
    uint32_t slowest_us;
};

/* The extremes in force from one tick to another, both included. */
struct tempo_range tempo_map_range(const struct tempo_map *map, uint64_t first_tick,
                                   uint64_t last_tick);

struct ratio tempo_map_seconds(const struct tempo_map *map, struct ratio tick);
struct ratio tempo_map_quarter(const struct tempo_map *map, struct ratio tick);
struct ratio tempo_map_tick_at_seconds(const struct tempo_map *map, struct ratio seconds);
struct ratio tempo_map_tick_at_quarter(const struct tempo_map *map, struct ratio quarter);

/* A whole number of ticks as a map's key: what is too large lies past every event anyway. */
static inline uint64_t tick_key(int128 tick)
{
    return (uint64_t)CLAMP(tick, 0, (int128)INT64_MAX);
}
