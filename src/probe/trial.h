/* trial.h - accounts of a program, tried against its answers. It must not move once open. */
#pragma once

#include "probe/answer.h"

enum {
    MOST_ANSWERS = 12
};

/* A bit for each answer. */
typedef unsigned answer_set;

enum closeness {
    FITS_CLOSELY,
    FITS_COARSELY, /* only by allowing for the steps of a clock, or for uneven sleep */
    DOES_NOT_FIT
};

/* An account with its numbers. */
struct theory {
    struct account account;
    struct ratio overhead_seconds;
    struct ratio tail_seconds;
};

struct trial {
    const struct answer *answers;
    size_t answer_count;
    struct song_passes passes[MOST_ANSWERS];
    bool is_out_of_memory;
};

void trial_open(struct trial *trial, const struct answer *answers, size_t count);
void trial_close(struct trial *trial);

/* With the usual numbers. */
struct theory theory_of(struct account account);

/* With its number, if it has one, chosen to suit the first of these answers that can tell it. */
struct theory trial_fit(struct trial *trial, struct account account, answer_set answers);

struct answer_miss trial_miss(struct trial *trial, const struct theory *theory, size_t answer);

/* To the worst of these answers. */
enum closeness trial_closeness(struct trial *trial, const struct theory *theory,
                               answer_set answers);

/* What a theory would answer, in the form of one that was given. */
struct answer trial_answer_of(struct trial *trial, const struct theory *theory, size_t answer);
