/* listening.h - which times of A's notes an audio B bears out. */
#pragma once

#include "diff/diff.h"
#include "evidence/overlay.h"

/* When each note of A is played. */
struct note_times {
    double *seconds;
    struct rendition *rendition; /* NULL for a steady speed that no player gives */
    struct match match;
};

struct listening {
    struct diff *diff;
    const struct attacks *attacks;
    struct overlay overlay;
    float *loudness;
    double *room; /* for a number for each note, which is the caller's between calls */
    struct note_times best;
    struct note_times rival;
};

/* The diff has its suspects, and A has notes. It is closed even after a failure. */
bool listening_open(struct listening *listening, struct diff *diff, struct failure *failure);
void listening_close(struct listening *listening);

/* Leaves `correct` as the best, unless another does clearly better. The diff's search then
 * holds each suspect's match. False if it is stopped. */
bool listening_choose(struct listening *listening);

/* How far a suspect's times lie from the best's at worst, after the best lead-in. */
double listening_miss_of(struct listening *listening, struct rendition *rendition);

void listening_play(const struct listening *listening, struct note_times *times,
                    struct rendition *rendition);

/* A fit's miss is what its score lacks of 1. */
static inline struct match match_of(const struct fit *fit)
{
    return (struct match){1 - ratio_approximate(fit->miss), fit->lead_in_seconds};
}

static inline struct expected_notes notes_at(const struct listening *listening,
                                             const double *seconds)
{
    return (struct expected_notes){seconds, listening->loudness, listening->diff->a.count};
}

static inline double heard_at(const struct note_times *times, uint32_t index)
{
    return times->seconds[index] + times->match.delay_seconds;
}
