/* duration_parser.h - a length of time as people type it: "1:23.5", "83,5", "1500ms", "3m12s". */
#pragma once

#include "base/ratio.h"
#include "base/text.h"

/* Takes all of `input`. The denominator shows how finely it was typed: 1000 for "1500ms". The
 * failure does not repeat `input`. */
bool duration_parse(const char *input, struct ratio *seconds, struct failure *failure);

/* Copies `input` with a point for a decimal comma. Fails if the comma may as well divide thousands.
 */
bool add_with_decimal_point(struct text *out, const char *input, struct failure *failure);
