/* sitting.h - the answers that one run of `probe` gathers, and what became of each file. */
#pragma once

#include "cli/arguments/evidence_options.h"
#include "probe/judgement.h"

enum outcome {
    OUTCOME_NO_ANSWER, /* none was saved */
    OUTCOME_ANSWERED,
    OUTCOME_REFUSED,
    OUTCOME_CRASHED,
    OUTCOME_TIMED_OUT,
    OUTCOME_UNREADABLE,
    OUTCOME_COUNT
};

/* For scripts: "timed-out". */
extern const char *const outcome_names[OUTCOME_COUNT];

struct file_result {
    enum outcome outcome;
    struct failure cause; /* unless it is answered; it may hold the program's own words */
};

struct sitting {
    struct probe_file files[PROBE_COUNT];
    struct file_result results[PROBE_COUNT];
    struct answer answers[MOST_ANSWERS];
    size_t answer_count;
    struct evidence_options options;
    double within_seconds; /* below 0 for the usual */
    struct judgement judgement;
};

/* Files take their turns in order. What cannot be read becomes the file's result. */
void sitting_read_answer(struct sitting *sitting, enum probe_kind kind, const char *path);

/* Whether the program failed on a file that it should play. Few play SMPTE division, so to refuse
 * that is no fault. */
bool sitting_has_failure(const struct sitting *sitting);
