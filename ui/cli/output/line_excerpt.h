/* line_excerpt.h - the line of a text score that a finding is about, with marks under the fault. */
#pragma once

#include "check/finding.h"
#include "cli/output/output.h"

void write_line_excerpt(struct output *output, const struct song *song,
                        const struct finding *finding, enum style mark_style);
