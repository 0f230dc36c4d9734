/* place.h - a point in time as someone names it. It becomes a position in a song's maps. */
#pragma once

#include "time/position.h"

enum place_kind {
    PLACE_START,
    PLACE_END,
    PLACE_TICK,
    PLACE_CLOCK,
    PLACE_QUARTER,
    PLACE_SECONDS,
    PLACE_SAMPLE,
    PLACE_BAR,
    PLACE_SECONDS_OR_BAR, /* "3:12" is a time, and is refused where bar 3 has twelve beats */
    PLACE_TIMECODE,       /* at the song's frame rate */
    PLACE_DROP_TIMECODE
};

struct bar_place {
    uint64_t bar;
    uint64_t beat;
    struct ratio ticks;
    bool names_beat;
};

/* A zeroed place is the start. */
struct place {
    enum place_kind kind;
    struct ratio amount;
    struct bar_place bar;
    struct timecode timecode;
};

static inline struct place place_at_tick(uint64_t tick)
{
    return (struct place){.kind = PLACE_TICK, .amount = ratio_whole(tick)};
}

/* Such as `start`, `bar=1` or `tick=0`, in any song. */
bool place_is_start(const struct place *place);

/* It fails if the maps have no such place, such as beat 5 of a bar of four. */
bool place_locate(const struct place *place, const struct time_map *map, uint64_t end_tick,
                  struct position *position, struct failure *failure);
