/* gap_clock.h - the seconds of a player that errs gap by gap. It must not move once open. */
#pragma once

#include "compare/event_ticks.h"
#include "compare/players.h"
#include "compare/replay.h"

struct gap_clock {
    const struct song *song;
    const struct player *player;
    struct event_ticks *ticks;
    struct replay replay;
};

/* False when memory runs out. A zeroed clock may be closed. */
bool gap_clock_open(struct gap_clock *clock, const struct song *song, const struct player *player,
                    struct event_ticks *ticks);
void gap_clock_close(struct gap_clock *clock);

/* A tick that holds no event ends a gap all the same. */
struct ratio gap_clock_seconds(struct gap_clock *clock, struct ratio tick);
