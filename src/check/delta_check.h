/* delta_check.h - tracks whose deltas only ever grow, as if they were absolute ticks. */
#pragma once

#include "check/finding_log.h"

/* Of a track's deltas, without that of End of Track. */
struct delta_trend {
    bool never_falls;
    uint32_t rises;
    uint32_t largest;
};

struct delta_trend track_delta_trend(const struct track *track);

void check_deltas(struct finding_log *log, const struct song *song);
