/* listening.h - which account of A's times an audio B bears out. */
#pragma once

#include "diff/diff.h"
#include "evidence/overlay.h"

/* When each note of A is played, by one account. */
struct timing {
    double *seconds;
    struct rendition *rendition; /* NULL for a steady speed that no player gives */
    struct match match;
};

struct listening {
    const struct diff *diff;
    const struct attacks *attacks;
    struct overlay overlay;
    float *loudness;
    double *room; /* for a number for each note, which is the caller's between calls */
    struct timing best;
    struct timing rival;
    struct match matches[MOST_DIFF_SUSPECTS]; /* of the diff's suspects */
};

/* The diff has its suspects, and A has notes. It is closed even after a failure. */
bool listening_open(struct listening *listening, const struct diff *diff, struct failure *failure);
void listening_close(struct listening *listening);

/* Leaves `correct` as the best, unless another does clearly better. */
void listening_choose(struct listening *listening);

/* How far a suspect's times lie from the best's at worst, after the best lead-in. */
double listening_miss_of(struct listening *listening, struct rendition *rendition);

void listening_play(const struct listening *listening, struct timing *timing,
                    struct rendition *rendition);

static inline struct expected_notes notes_at(const struct listening *listening,
                                             const double *seconds)
{
    return (struct expected_notes){seconds, listening->loudness, listening->diff->a.count};
}

static inline double heard_at(const struct timing *timing, uint32_t index)
{
    return timing->seconds[index] + timing->match.delay_seconds;
}
