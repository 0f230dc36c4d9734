#include "base/progress.h"

#include "base/array.h"
#include "base/ratio.h"

enum {
    MILLION = 1000000
};

static uint32_t reached_ppm(const struct progress *progress, uint64_t done, uint64_t total)
{
    const int128 share_ppm = MILLION - progress->before_ppm - progress->after_ppm;

    return progress->before_ppm + (uint32_t)(share_ppm * MIN(done, total) / MAX(total, 1));
}

bool progress_report(const struct progress *progress, uint64_t done, uint64_t total)
{
    return !progress || !progress->report ||
           progress->report(progress->context,
                            reached_ppm(progress, done, total) / (MILLION / 100));
}

struct progress progress_part(const struct progress *whole, uint64_t from, uint64_t to,
                              uint64_t total)
{
    if (!whole)
        return (struct progress){0};
    return (struct progress){whole->report, whole->context, reached_ppm(whole, from, total),
                             MILLION - reached_ppm(whole, to, total)};
}

bool progress_fail(const struct progress *progress, struct failure *failure)
{
    return progress_report(progress, 1, 1) ? FAIL_NO_MEMORY(failure) : FAIL_STOPPED(failure);
}
