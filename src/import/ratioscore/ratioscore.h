/* ratioscore.h - rendering a Ratioscore by its documented meaning. */
#pragma once

#include "score/draft.h"

/* Reads `score->source`. `encoding` is NULL to detect it. */
bool ratioscore_read(struct score *score, const char *encoding, struct draft *draft,
                     struct failure *failure);
