/* position.h - one moment of a song in every unit.
 *
 * A position keeps exactly the value it was made from, which is never negative. Past the song's
 * end the last tempo and signature hold.
 */
#pragma once

#include "time/time_map.h"

enum {
    TIME_DECIMALS = 6
};

struct position {
    struct ratio tick;
    struct ratio quarter;
    struct ratio seconds;
    struct ratio beat_tick; /* ticks since the beat began */
    int128 bar;             /* from 1 */
    uint32_t beat;          /* from 1 */
    uint32_t us_per_quarter;
    struct signature signature;
};

struct position position_at_tick(const struct time_map *map, uint64_t tick);
struct position position_at_exact_tick(const struct time_map *map, struct ratio tick);
struct position position_at_quarter(const struct time_map *map, struct ratio quarter);
struct position position_at_clock(const struct time_map *map, struct ratio clock);
struct position position_at_seconds(const struct time_map *map, struct ratio seconds);

static inline struct ratio position_clock(const struct position *position)
{
    return ratio_times(position->quarter, CLOCKS_PER_QUARTER);
}

/* It may be past what the 14 bits of a Song Position Pointer hold. */
static inline int128 position_spp(const struct position *position)
{
    return ratio_floor(
        ratio_times(position->quarter, CLOCKS_PER_QUARTER / CLOCKS_PER_SONG_POSITION));
}

/* The first whole tick at or after the position. Events before it have been played. */
static inline uint64_t position_next_tick(const struct position *position)
{
    return tick_key(ratio_ceiling(position->tick));
}

static inline int position_compare(const struct position *a, const struct position *b)
{
    return ratio_compare(a->tick, b->tick);
}

bool position_is_on_bar_line(const struct position *position);
int128 position_sample(const struct time_map *map, const struct position *position);
struct timecode position_timecode(const struct time_map *map, const struct position *position);

/* "2:1:16" */
void position_add_bar_beat(struct text *text, const struct position *position, unsigned decimals);

/* "9", "9:2" or "9:2:48", as briefly as is exact. */
void position_add_briefly(struct text *text, const struct position *position);
