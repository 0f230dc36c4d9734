/* delta_sums.h - the ticks that each track's events get from players that add up deltas wrongly.
 *
 * One pass serves all such players. The sums are kept at the start of each block of a track.
 */
#pragma once

#include "base/progress.h"
#include "player/player.h"
#include "player/track_spot.h"

struct delta_sums {
    const struct song *song;
    uint32_t export_ticks_per_quarter;
    uint32_t *rounded_deltas; /* of the short ones, since dividing is slow */
    struct wrong_sums *totals;
    size_t *first_blocks;
};

/* Zeroed sums may be freed. */
bool delta_sums_make(struct delta_sums *sums, const struct song *song,
                     uint32_t export_ticks_per_quarter, const struct progress *progress);
void delta_sums_free(struct delta_sums *sums);

/* An event's tick, and the one that a player gives it. */
struct moved_tick {
    uint64_t right;
    uint64_t moved;
    uint64_t steady_until_tick; /* no event before this is moved by another amount */
};

/* Of the last event that the spot has passed. */
struct moved_tick delta_sums_at(const struct delta_sums *sums, enum tick_mistake mistake,
                                struct track_spot spot);
