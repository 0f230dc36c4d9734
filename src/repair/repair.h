/* repair.h - a song and a list of edits in, and a clean, standard song out.
 *
 * Every note is heard as before, unless the list of changes says otherwise.
 * What needs no change keeps its bytes and its order, so a sound file comes out as it went in, and
 * a second repair changes nothing.
 */
#pragma once

#include "base/progress.h"
#include "repair/change_list.h"
#include "repair/edit.h"

struct repair {
    struct song song; /* its `file` is what to save */
    struct change_list changes;
};

/* After a failure there is nothing to free. */
bool repair_song(struct repair *repair, const struct song *song, const struct edit_list *edits,
                 const struct progress *progress, struct failure *failure);

void repair_free(struct repair *repair);
