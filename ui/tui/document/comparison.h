/* comparison.h - A against B: the verdict, the notes that differ as rows, and the drift. */
#pragma once

#include "common/drift_plot.h"
#include "timeline/history.h"

#define NO_NOTE UINT32_MAX

struct differing_note {
    double seconds; /* in A, or in B if A lacks it */
    uint32_t a;     /* indexes into the diff's lists, or NO_NOTE */
    uint32_t b;
    enum note_fault fault;
};

struct comparison {
    struct diff diff;
    struct text verdict;
    ARRAY(struct differing_note) rows; /* by their seconds */
    struct drift_plot plot;

    /* What is heard as B: the song itself, or a sketch of the notes in a list or in audio. */
    struct song sketch;
    struct history heard;
};

/* NULL on failure. A and B must outlive it. */
struct comparison *comparison_make(const struct song *a, const struct evidence *b,
                                   const struct progress *progress, struct failure *failure);
void comparison_free(struct comparison *comparison);

/* How many rows lie before a time. */
size_t comparison_rows_before(const struct comparison *comparison, double seconds);
