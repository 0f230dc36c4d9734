/* delta_sums.h - the ticks that each track's events get from players that add up deltas wrongly.
 *
 * One pass, made in slices, serves all such players. The sums are kept only at the checkpoints.
 */
#pragma once

#include "player/player.h"
#include "player/track_spot.h"

struct wrong_sums {
    uint64_t of_meta_deltas;
    uint64_t of_absolute_ticks;
    uint64_t of_rounded_deltas; /* in the exporter's ticks */
};

/* Stands between two events of a track. */
struct summing {
    struct track_reader reader;
    struct wrong_sums sums;
};

enum {
    DELTAS_TABLED = 2048
};

struct delta_sums {
    const struct song *song;
    uint32_t export_ticks_per_quarter;
    uint32_t *rounded_deltas; /* DELTAS_TABLED of them, since dividing is slow */
    struct wrong_sums *totals;
    size_t *first_blocks;

    size_t track; /* being summed; an index into song->tracks */
    size_t block;

    /* What was last asked for, which the next often follows. */
    struct summing last;
    struct track_spot last_spot;
    bool has_last;
};

/* False when memory runs out. Zeroed sums may be closed. */
bool delta_sums_open(struct delta_sums *sums, const struct song *song,
                     uint32_t export_ticks_per_quarter);
void delta_sums_close(struct delta_sums *sums);

static inline bool delta_sums_are_done(const struct delta_sums *sums)
{
    return sums->track == sums->song->track_count;
}

void delta_sums_work(struct delta_sums *sums);

/* An event's tick, and the one that a player gives it. */
struct moved_tick {
    uint64_t right;
    uint64_t moved;
    uint64_t steady_until_tick; /* no event before this is moved by another amount */
};

/* Of the last event that the spot has passed, once all are summed. */
struct moved_tick delta_sums_at(struct delta_sums *sums, enum tick_mistake mistake,
                                struct track_spot spot);
