/* sketch.h - a list of notes as a song, so that it can be heard. */
#pragma once

#include "diff/note_list.h"

/* Piano notes at their seconds, or a drum if they have no keys. After a failure there is nothing to
 * close. */
bool sketch_open(struct song *song, const struct note_list *notes, struct failure *failure);
