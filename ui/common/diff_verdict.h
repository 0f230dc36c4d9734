/* diff_verdict.h - what a comparison of two songs has found, in sentences. */
#pragma once

#include "diff/diff.h"

/* How B differs from A. */
void add_diff_kind(struct text *text, const struct diff *diff);

/* Which player would do that. It may append nothing. */
void add_diff_players(struct text *text, const struct diff *diff);
