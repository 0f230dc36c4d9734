/* pairing.h - which note of B stands for each note of A.
 *
 * Notes pair only within a key, and there in order. What takes thought is which to leave out. That
 * is decided by a forecast: when each note of A is expected in B.
 */
#pragma once

#include "diff/note_list.h"

#define NO_PARTNER UINT32_MAX

/* Starts this close together may be one instant, as a recording has it. */
#define JITTER_SECONDS 0.004

/* A note's times, and its index in its list. */
struct timed_note {
    struct span span;
    uint32_t index;
    bool is_taken;
};

/* For qsort: by start, end and index. */
int compare_timed_notes(const void *first, const void *second);

struct pairing {
    uint32_t *partners; /* for each note of A, an index into B's or NO_PARTNER */
    uint32_t count;
};

/* These two fill in a pairing whose `partners` have room. This one needs each key to have as many
 * notes on both sides. */
void pair_in_order(struct pairing *pairing, const struct note_list *a, const struct note_list *b);

/* Notes further from their forecast than `reach_seconds` stay single. False when memory runs out,
 * or it is stopped.
 */
bool pair_by_forecast(struct pairing *pairing, const struct note_list *a, const struct note_list *b,
                      const struct span *forecast, double reach_seconds,
                      const struct progress *progress);

/* How much must be supposed to believe it: 1 for each single note, and up to 1.5 for each time that
 * B's starts leave the line they were on, as measured from `expected`. A's notes are taken by time,
 * unless `order` gives their indexes. */
double pairing_cost(const struct pairing *pairing, const struct note_list *a,
                    const struct note_list *b, const struct span *expected, const uint32_t *order);
