/* map_plan.h - the tempos and signatures that a repaired song is to have. */
#pragma once

#include "repair/change_list.h"

/* Each list starts at tick 0 and has at most one event to a tick. Ticks are those of the new file,
 * and offsets those of the old, so that an event which stays in its track keeps its place. */
struct map_plan {
    struct map_event_list events[MAP_KIND_COUNT];
};

/* Fills a zeroed plan, which the caller frees even after a failure, and counts its changes. */
bool map_plan_make(struct map_plan *plan, const struct song *song, const struct retiming *retiming,
                   const struct edit_list *edits, struct change_list *changes,
                   struct failure *failure);

void map_plan_free(struct map_plan *plan);
