/* diff_text.h - the answer of `diff`, for people. */
#pragma once

#include "cli/output/output.h"
#include "diff/diff.h"

/* `paths` are A's and B's. */
void write_diff(struct output *output, const struct diff *diff, const char *const *paths);

/* Its parts. The first two append sentences. */
void add_diff_kind(struct text *text, const struct diff *diff);
void add_diff_players(struct text *text, const struct diff *diff);
void write_drift_plot(struct output *output, const struct diff *diff);
