/* checker.h - every check of a song.
 *
 * The song must outlive the results. The cost follows the number of events, and the memory the
 * number of tracks.
 */
#pragma once

#include "base/progress.h"
#include "beats/beats.h"
#include "check/finding_log.h"

struct checker {
    const struct song *song;
    ARRAY(struct finding) findings;      /* by finding_compare; FINDINGS_KEPT_PER_CODE at most */
    uint32_t counts[FINDING_CODE_COUNT]; /* with those not kept */
    uint64_t music_end_tick;             /* where the last note stops being heard */
    struct beats beats; /* with no sections for a score, or if another code was asked for */
};

/* It fails when it is stopped or memory runs out, and leaves the checker zeroed. */
bool checker_run(struct checker *checker, const struct song *song, const struct progress *progress,
                 struct failure *failure);

/* As checker_run, but it keeps every instance of one code, for a repair to act on. */
bool checker_run_for(struct checker *checker, const struct song *song, enum finding_code code,
                     const struct progress *progress, struct failure *failure);

/* A zeroed checker may be closed. */
void checker_close(struct checker *checker);

/* All instances of a severity, kept or not; or of that and the more serious ones. */
uint64_t checker_count_from(const struct checker *checker, enum severity least);
uint64_t checker_count(const struct checker *checker, enum severity severity);
