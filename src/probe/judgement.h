/* judgement.h - what a program's answers say of each player. */
#pragma once

#include "probe/account_search.h"

enum verdict {
    VERDICT_FOUND,    /* it is part of the one simplest account */
    VERDICT_POSSIBLE, /* of one of several, or of one that explains too little to be sure of */
    VERDICT_CLEARED,
    VERDICT_UNTESTED, /* the answers would be the same with it or without */
    VERDICT_COUNT
};

/* For scripts: "found". */
extern const char *const verdict_names[VERDICT_COUNT];

struct answer_report {
    bool is_explained;
    struct answer_miss
        miss; /* from the best account, or if that does not explain it from `correct` */

    /* The rest is of one that is not explained. */
    double ratio;   /* of its length to the right one, or of its first note to its last */
    bool is_steady; /* that ratio gives every note */
    const struct player *nearest; /* `correct` unless another is far nearer */
    double nearest_miss_seconds;
};

struct judgement {
    enum verdict verdicts[MOST_PLAYERS]; /* of `players` */
    struct best_theories best;
    struct answer_report reports[MOST_ANSWERS];
    bool has_unexplained;
    bool has_fault; /* an unexplained answer is one, and a different ending is not */
};

/* The answers are in the order of their files. False when memory runs out. */
bool judgement_make(struct judgement *judgement, const struct answer *answers, size_t count);
