/* poll_clock.h - the seconds of a player that sends one event of a track at each poll.
 *
 * An event waits behind a leader: the earlier one of its track that was sent when due, and has been
 * followed by an event at every poll since.
 */
#pragma once

#include "base/progress.h"
#include "player/tempo_clock.h"
#include "player/track_spot.h"

#define POLL_SECONDS ratio_of(5, 1000)

struct poll_clock {
    const struct tempo_clock *tempo_clock; /* says when an event is due */
    struct poll_leader *leaders;           /* at the start of each block */
    size_t *first_blocks;
};

/* It is closed even after a failure. A zeroed clock may be closed. */
bool poll_clock_open(struct poll_clock *clock, const struct tempo_clock *tempo_clock,
                     const struct progress *progress);
void poll_clock_close(struct poll_clock *clock);

/* When the last event that the spot has passed is sent. */
struct ratio poll_clock_seconds(const struct poll_clock *clock, struct track_spot spot);
