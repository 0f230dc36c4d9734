/* beats_text.h - what `beats` found, in sentences and pictures. */
#pragma once

#include "beats/beats.h"
#include "cli/output/output.h"

void write_beat_verdicts(struct output *output, const char *path, const struct song *song,
                         const struct beats *beats);
