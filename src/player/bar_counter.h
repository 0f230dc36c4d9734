/* bar_counter.h - the bars and beats of a player that miscounts them. */
#pragma once

#include "player/player.h"

struct bar_counter {
    const struct song *song;
    const struct player *player;
    struct bar_state *states; /* at the start, and after each stored signature */
};

/* False when memory runs out. A zeroed counter may be closed. */
bool bar_counter_open(struct bar_counter *counter, const struct song *song,
                      const struct player *player);
void bar_counter_close(struct bar_counter *counter);

struct counted_beat {
    struct ratio start_quarter;
    int128 bar;    /* from 1 */
    uint32_t beat; /* from 1 */
    struct meter meter;
    bool has_change_waiting;
};

/* The beat that the player takes a position to lie in. */
struct counted_beat bar_counter_locate(const struct bar_counter *counter,
                                       const struct position *position);
