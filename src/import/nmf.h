/* nmf.h - rendering a score in the Noir Music Format as Infrared does. */
#pragma once

#include "score/draft.h"

/* Reads `score->source`. */
void nmf_read(struct score *score, const struct nmf_options *options, struct draft *draft);
