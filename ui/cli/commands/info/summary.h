/* summary.h - the few lines that open `info` for a reader. */
#pragma once

#include "cli/output/output.h"
#include "timeline/song.h"

void write_summary(struct output *output, const char *path, const struct song *song);
