/* same_place.h - where a place in one version of a song lies in another. */
#pragma once

#include "timeline/song.h"

struct versions {
    const struct song *from;
    const struct song *to;
    bool is_repair; /* one was made from the other, so they have the same notes */
};

/* After a repair, the same way between the same two notes, whatever it did to ticks and seconds.
 * Otherwise the same tick, or the same quarter if ticks have changed their size. */
struct position same_place(struct versions versions, const struct position *position);
