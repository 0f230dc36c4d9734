/* meter_map.h - quarters to bars and beats, and back.
 *
 * Built by setting signatures in order of tick, then read-only. A change of meter starts a bar,
 * and a bar or beat that it cuts short still counts. Bars and beats here are indexes from 0.
 */
#pragma once

#include "base/array.h"
#include "time/signature.h"

struct meter_change {
    uint64_t tick;
    struct signature signature;
    struct ratio quarter;
    int128 bars_before;
    int128 beats_before;
};

struct signature_change {
    uint64_t tick;
    struct signature signature;
};

struct meter_map {
    ARRAY(struct meter_change) changes;        /* of nn or dd; the first is at tick 0 */
    ARRAY(struct signature_change) signatures; /* of any byte, the click included */
};

/* These two return false when memory runs out. */
bool meter_map_init(struct meter_map *map);

/* Ticks must rise from call to call, and the signature must be usable. */
bool meter_map_set(struct meter_map *map, uint64_t tick, struct ratio quarter,
                   struct signature signature);

void meter_map_free(struct meter_map *map);

/* The one in force at a tick. */
const struct meter_change *meter_map_change_at(const struct meter_map *map, uint64_t tick);

struct signature meter_map_signature(const struct meter_map *map, uint64_t tick);

struct meter_place {
    int128 bar_index;
    int128 beat_index; /* from the start of the song */
    uint32_t beat_in_bar;
    struct ratio beat_start_quarter;
};

struct meter_place meter_map_locate(const struct meter_map *map, struct ratio quarter);
struct ratio meter_map_bar_start(const struct meter_map *map, int128 bar_index);
struct ratio meter_map_beat_start(const struct meter_map *map, int128 beat_index);
