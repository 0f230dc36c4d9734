/* account_search.h - the simplest accounts that fit a program's answers. */
#pragma once

#include "probe/trial.h"

enum {
    MOST_TIED_THEORIES = 32
};

/* All are equally close and equally simple. */
struct best_theories {
    struct theory items[MOST_TIED_THEORIES];
    size_t count;
    enum closeness closeness;
    answer_set explained;
};

/* There are none unless one fits every answer on the files with ticks to a quarter. Those on the
 * SMPTE file may be left unexplained, since it shows mistakes of its own. */
void account_search(struct trial *trial, struct best_theories *best);
