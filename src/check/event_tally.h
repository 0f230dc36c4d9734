/* event_tally.h - the progress of several passes over a song, which may run on several threads. */
#pragma once

#include <stdatomic.h>

#include "base/progress.h"

enum {
    EVENTS_PER_REPORT = 1 << 16
};

/* Each thread has its own, and all point to one `shared_count`. */
struct event_tally {
    const struct progress *progress;
    _Atomic uint64_t *shared_count;
    uint64_t total;
    uint32_t unreported;
    bool is_stopped;
};

/* False if the pass should stop. */
static inline bool event_tally_add(struct event_tally *tally, uint32_t events)
{
    tally->unreported += events;
    if (tally->unreported >= EVENTS_PER_REPORT) {
        const uint64_t before = atomic_fetch_add(tally->shared_count, tally->unreported);

        tally->is_stopped =
            !progress_report(tally->progress, before + tally->unreported, tally->total);
        tally->unreported = 0;
    }
    return !tally->is_stopped;
}
