/* checker.h - every check of a song, run a slice at a time.
 *
 * Open it, call checker_work until checker_is_done, and read the results. The song must outlive
 * it. Its cost follows the number of events, and its memory the number of tracks.
 */
#pragma once

#include "beats/beats.h"
#include "check/finding_log.h"

/* How much one call does, in events. */
enum checker_slice {
    CHECKER_SLICE_SHORT = 1 << 15, /* about a millisecond, on the calling thread */
    CHECKER_SLICE_LONG = 1 << 22   /* some tens of milliseconds, on two threads */
};

struct checker {
    const struct song *song;
    struct checker_passes *passes; /* NULL once done */

    /* These are empty until it is done. */
    ARRAY(struct finding) findings;      /* by finding_compare; FINDINGS_KEPT_PER_CODE at most */
    uint32_t counts[FINDING_CODE_COUNT]; /* with those not kept */
    uint64_t music_end_tick;             /* where the last note stops being heard */
    struct beats beats;    /* with no sections for a score, or if another code was asked for */
    bool is_out_of_memory; /* some findings were lost */
};

/* False when memory runs out, and there is then nothing to close. */
bool checker_open(struct checker *checker, const struct song *song);
void checker_close(struct checker *checker);

void checker_work(struct checker *checker, enum checker_slice slice);

static inline bool checker_is_done(const struct checker *checker)
{
    return !checker->passes;
}

/* 100 only when it is done. */
unsigned checker_percent(const struct checker *checker);

/* Opens it and works to the end. False when memory runs out, and there is then nothing to close. */
bool checker_run(struct checker *checker, const struct song *song);

/* As checker_run, but it keeps every instance of one code, for a repair to act on. */
bool checker_run_for(struct checker *checker, const struct song *song, enum finding_code code);

/* All instances of a severity, kept or not; or of that and the more serious ones. */
uint64_t checker_count_from(const struct checker *checker, enum severity least);
uint64_t checker_count(const struct checker *checker, enum severity severity);
