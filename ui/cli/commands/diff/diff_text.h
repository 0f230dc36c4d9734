/* diff_text.h - the answer of `diff`, for people. */
#pragma once

#include "cli/output/output.h"
#include "diff/diff.h"

/* `paths` are A's and B's. */
void write_diff(struct output *output, const struct diff *diff, const char *const *paths);

void write_drift_plot(struct output *output, const struct diff *diff);
