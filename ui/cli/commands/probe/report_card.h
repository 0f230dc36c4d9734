/* report_card.h - the answer of `probe`, for people. */
#pragma once

#include "cli/commands/probe/sitting.h"

void write_report_card(struct output *output, const struct sitting *sitting);

/* What became of one file, in words. They may hold the program's own, with control characters. */
void add_file_result(struct text *text, const struct sitting *sitting, enum probe_kind kind);
