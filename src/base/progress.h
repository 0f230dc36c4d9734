/* progress.h - how slow work tells how far it has come, and learns that it should stop.
 *
 * A slow function takes a `const struct progress *`, which is NULL when nobody listens. Once it is
 * told to stop, it frees what it has made and fails.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/failure.h"

struct progress {
    /* False asks the work to stop, and stays false. Several threads may call it at once. */
    bool (*report)(void *context, unsigned percent);
    void *context;

    /* The share of the whole job that this stands for, in millionths. Zeroed, it is all of it. */
    uint32_t before_ppm;
    uint32_t after_ppm;
};

/* False if the work should stop. Call it every few milliseconds. */
bool progress_report(const struct progress *progress, uint64_t done, uint64_t total);

/* For a part of a job, which takes it from `from` to `to` out of `total`. */
struct progress progress_part(const struct progress *whole, uint64_t from, uint64_t to,
                              uint64_t total);

#define FAIL_STOPPED(failure) FAIL_FOR(failure, CAUSE_STOPPED, "stopped")

/* For work that fails only when it is stopped, or memory runs out: says which, and yields false. */
bool progress_fail(const struct progress *progress, struct failure *failure);
