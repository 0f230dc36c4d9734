/* cures.h - the edits that make a finding go away. */
#pragma once

#include "check/finding.h"
#include "repair/edit.h"

/* Adds those that `edits` lacks, which is none where a plain repair is the cure. False if the
 * finding has no cure, or memory runs out. */
bool cure_add(struct edit_list *edits, const struct song *song, const struct finding *finding);

/* Copies `edits` to an empty `all`, with the cures of each code that is to be mended. It fails for
 * a code that the song has and nothing can cure. */
bool cures_expand(struct edit_list *all, const struct song *song, const struct edit_list *edits,
                  struct failure *failure);
