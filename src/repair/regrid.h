/* regrid.h - the beats of a song, as its notes show them or as a user gives them. */
#pragma once

#include "repair/beat_maps.h"

bool edits_move_beats(const struct edit_list *edits);

/* Fills zeroed maps, which the caller frees even after a failure. They stay empty if the song's own
 * are right. */
bool regrid_plan(struct beat_maps *beats, const struct new_maps *maps);
