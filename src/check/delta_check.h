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

/* Start with `song` set and the rest zero. */
struct delta_check {
    const struct song *song;
    size_t track; /* an index into song->tracks */
    struct track_reader reader;
    struct delta_trend trend;
};

void delta_check_work(struct delta_check *check, struct finding_log *log, uint32_t events);

static inline bool delta_check_is_done(const struct delta_check *check)
{
    return check->track == check->song->track_count;
}
