/* judgement.h - what a program's answers say of each player. */
#pragma once

#include "probe/trial.h"

enum {
    MOST_OWN_FITS = 12
};

enum verdict {
    VERDICT_FOUND,    /* it is part of the one simplest combination */
    VERDICT_POSSIBLE, /* of one of several, or of one that explains too little to be sure of */
    VERDICT_CLEARED,
    VERDICT_UNTESTED, /* the answers would be the same with it or without */
    VERDICT_COUNT
};

/* For scripts: "found". */
extern const char *const verdict_names[VERDICT_COUNT];

struct answer_report {
    bool is_explained; /* together with the other answers */

    /* From the best combination, or if that does not explain it from `correct`. */
    struct answer_miss miss;

    /* What is left over, where mistakes stand out but do not give every time. */
    double other_movement_seconds; /* the worst of a start, after the best lead-in; or 0 */
    bool has_other_lengths;

    /* The rest is of one that is not. Notes may then fit something by themselves, as in a diff. */
    struct combination own_fits[MOST_OWN_FITS];
    size_t own_fit_count;
    double ratio; /* of its length to the right one, or of its first note to its last */
    double steady_miss_seconds;   /* the worst, at that ratio */
    bool is_steady;               /* that ratio gives every note */
    const struct player *nearest; /* `correct` unless another is far nearer */
    double nearest_miss_seconds;
};

static inline bool answer_is_unexplained(const struct answer_report *report)
{
    return !report->is_explained && report->own_fit_count == 0;
}

struct judgement {
    enum verdict verdicts[MOST_PLAYERS]; /* of `players` */
    struct combination best;             /* of those that are tied, the first */
    struct answer_report reports[MOST_ANSWERS];
    bool explains_all; /* one combination does */
    bool has_unexplained;
    bool has_fault; /* a different ending is none */
};

/* The answers are in the order of their files. False when memory runs out. */
bool judgement_make(struct judgement *judgement, const struct answer *answers, size_t count);
