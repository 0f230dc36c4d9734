/* gap_clock.h - the seconds of a player that errs gap by gap. It must not move once open. */
#pragma once

#include "player/event_ticks.h"
#include "player/tempo_clock.h"

struct gap_state {
    struct ratio seconds;
    uint64_t tick;
    uint64_t tick_before; /* where the gap that led here began */
};

struct gap_clock {
    struct tempo_clock *tempo_clock; /* says how long a tick is */
    struct tempo_line line;          /* the last that it gave */
    struct event_ticks *ticks;
    struct replay replay;  /* a step crosses a block of ticks */
    struct gap_state last; /* the one last asked for, which the next often follows */
    size_t last_gaps;
};

/* False when memory runs out. A zeroed clock may be closed. */
bool gap_clock_open(struct gap_clock *clock, struct tempo_clock *tempo_clock,
                    struct event_ticks *ticks);
void gap_clock_close(struct gap_clock *clock);

/* A tick that holds no event ends a gap all the same. */
struct ratio gap_clock_seconds(struct gap_clock *clock, struct ratio tick);
