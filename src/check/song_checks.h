/* song_checks.h - what the division and the length of a song mean for its players. */
#pragma once

#include "check/finding_log.h"

void check_song(struct finding_log *log, const struct song *song);

/* Of a track's deltas, without that of End of Track. */
struct delta_trend {
    bool never_falls;
    uint32_t rises;
    uint32_t largest;
};

struct delta_trend track_delta_trend(const struct track *track);
