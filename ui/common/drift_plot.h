/* drift_plot.h - how late each note is in B, against its time in A, as dots to be drawn at any
 * size. */
#pragma once

#include "diff/diff.h"

enum {
    DRIFT_COLUMNS = 946, /* these two divide evenly into the plot that `diff` prints */
    DRIFT_LEVELS = 55
};

struct drift_plot {
    bool is_of_ends;                 /* since the starts agree */
    struct spread scale;             /* the drifts of the lowest and the highest level */
    double last_seconds;             /* of the last column */
    uint64_t columns[DRIFT_COLUMNS]; /* a bit for each level that has a note */
};

void drift_plot_make(struct drift_plot *plot, const struct diff *diff);

size_t drift_plot_column(const struct drift_plot *plot, double seconds);
size_t drift_plot_level(const struct drift_plot *plot, double drift_seconds);

/* "+12 ms", or "0". */
void add_drift_label(struct text *label, double drift_seconds);
