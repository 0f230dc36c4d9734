/* cures.h - the edits that make a finding go away. */
#pragma once

#include "repair/workpiece.h"

/* Adds those that `edits` lacks, which is none where a plain repair is the cure. False if the
 * finding has no cure, or memory runs out. */
bool cure_add(struct edit_list *edits, const struct song *song, const struct finding *finding);

enum cure_demand {
    CURES_WHERE_POSSIBLE,
    CURES_OR_FAIL /* for a code that the song has and nothing can cure */
};

/* Fills an empty `all` with the cures of each code that is to be mended, and then with `asked`. So
 * what a user has typed has the last word. */
bool cures_gather(struct edit_list *all, const struct workpiece *work,
                  const struct edit_list *asked, enum cure_demand demand);
