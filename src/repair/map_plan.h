/* map_plan.h - the tempos and signatures that a repaired song is to have. */
#pragma once

#include "repair/change_list.h"

/* Each list starts at tick 0 and has at most one event to a tick. Ticks are those of the new file,
 * and offsets those of the old, so that an event which stays in its track keeps its place. */
struct map_plan {
    struct map_event_list events[MAP_KIND_COUNT];
};

/* Fills a zeroed plan from `time`, which is the song's or an edited copy, and counts its changes.
 * The caller frees it, even if memory runs out and this returns false. */
bool map_plan_make(struct map_plan *plan, const struct song *song, const struct time_map *time,
                   const struct retiming *retiming, struct change_list *changes);

void map_plan_free(struct map_plan *plan);
