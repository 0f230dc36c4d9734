/* diff_steps.h - the steps of diff_make, in their order. Those that can fail do so when memory runs
 * out, or they are stopped.
 */
#pragma once

#include "diff/diff.h"
#include "diff/lead_in.h"

/* A step that finds this false may leave its work undone, since all of it is then thrown away. */
static inline bool diff_goes_on(const struct diff *diff)
{
    return progress_report(&diff->progress, 0, 1);
}

/* Finds the suspects, unless that has been done. */
bool diff_survey(struct diff *diff);
bool diff_suspects(const struct diff *diff, const struct player *player);

/* `forecast` is room for a span for each note of A. This leaves the one it went by there. */
bool diff_pair_starts(struct diff *diff, struct span *forecast);
bool diff_untangle_singles(struct diff *diff, struct span *forecast);
bool diff_pair_ends(struct diff *diff);
bool diff_measure(struct diff *diff);
bool diff_compare_heard(struct diff *diff);
bool diff_compare_endings(struct diff *diff);
void diff_compare_bars(struct diff *diff);
bool diff_explain(struct diff *diff, struct span *forecast);
void diff_sort_explanations(struct diff *diff);
void diff_classify(struct diff *diff);

/* In the place of them all: finds A's notes in the audio, and makes B of those it hears. */
bool diff_compare_audio(struct diff *diff, struct failure *failure);

/* For those steps: a paired note of A, beside its partner. */
struct note_difference diff_describe_pair(const struct diff *diff, uint32_t a_index,
                                          enum note_fault fault);

/* A note of A that has no partner, beside where it would be in B. */
struct note_difference diff_describe_missing(const struct diff *diff, uint32_t index);

/* Whether B's meter map, at the quarter of a position of A, gives its bar and beat. */
bool diff_b_counts_as(const struct diff *diff, const struct position *position);

/* The first and last notes of A that are paired. This and the next two need a pair. */
struct paired_span {
    uint32_t first;
    uint32_t last;
};

struct paired_span diff_paired_span(const struct diff *diff);
void diff_find_excerpt(struct diff *diff);

/* Whether another song could be bent into as good a fit. */
bool diff_may_be_chance(const struct diff *diff);

uint32_t diff_count_paired_chords(const struct diff *diff, uint32_t first, uint32_t end);

/* How far apart the drifts of two notes may be that are both in time. */
static inline double diff_near_seconds(const struct diff *diff)
{
    return fmax(JITTER_SECONDS, 2 * diff->tolerance_seconds);
}

/* So many notes are single on both sides that the pairs may be chance. */
static inline bool diff_is_unrelated(const struct diff *diff)
{
    return MIN(diff_only_in_a(diff), diff_only_in_b(diff)) > diff->pairing.count / 2 ||
           diff->lost_count > 6 * (uint64_t)diff->pairing.count;
}
