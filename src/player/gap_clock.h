/* gap_clock.h - the seconds of a player that errs gap by gap. */
#pragma once

#include "player/event_ticks.h"
#include "player/tempo_clock.h"

struct gap_clock {
    const struct tempo_clock *tempo_clock; /* says how long a tick is */
    const struct event_ticks *ticks;
    struct gap_state *states; /* at the start of each block of ticks */
};

/* It is closed even after a failure. A zeroed clock may be closed. */
bool gap_clock_open(struct gap_clock *clock, const struct tempo_clock *tempo_clock,
                    const struct event_ticks *ticks, const struct progress *progress);
void gap_clock_close(struct gap_clock *clock);

/* A tick that holds no event ends a gap all the same. */
struct ratio gap_clock_seconds(const struct gap_clock *clock, struct ratio tick);
