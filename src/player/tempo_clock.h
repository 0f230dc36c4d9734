/* tempo_clock.h - the seconds of a player whose ticks keep one length between map events. */
#pragma once

#include "player/player.h"

struct tempo_clock {
    const struct song *song;
    const struct player *player;
    const struct map_event_list *tempos;
    size_t meter_count; /* the changes of meter that it must stop at */
    struct timing first_timing;
    uint64_t *least_ticks; /* for unsorted tempos: of each and those after it */
    struct tempo_state *states;
};

/* `tempos` are in the order of play, or in that of the file for a player that keeps each track's to
 * itself or does not sort them. False when memory runs out. A zeroed clock may be closed. */
bool tempo_clock_open(struct tempo_clock *clock, const struct song *song,
                      const struct player *player, const struct map_event_list *tempos,
                      struct timing first_timing);
void tempo_clock_close(struct tempo_clock *clock);

/* The line that time follows from one map event to the next. */
struct tempo_line {
    struct ratio seconds; /* at `tick` */
    struct ratio seconds_per_tick;
    uint64_t tick;     /* a player that looks late at its clock stands still until this */
    uint64_t end_tick; /* UINT64_MAX for the last line */
};

struct tempo_line tempo_clock_line(const struct tempo_clock *clock, uint16_t track, uint64_t tick);
struct ratio tempo_clock_seconds(const struct tempo_clock *clock, uint16_t track,
                                 struct ratio tick);

/* Exact, unless a player of whole qpm meets so many that their common multiple runs away. */
struct ratio seconds_sum(struct ratio sum, struct ratio term);
