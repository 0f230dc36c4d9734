/* map_edits.h - the signatures, pickup and tempos that edits ask for. They keep every tick. */
#pragma once

#include "repair/new_maps.h"

bool edits_change_maps(const struct edit_list *edits);

/* In both, `last_tick` is the place `end`. `start_tick` is where the song will start
 * once its first bars are cut: what is set at the start holds there too. */
bool map_edits_set_meter(struct new_maps *maps, const struct edit_list *edits, uint64_t last_tick);
bool map_edits_set_tempos(struct new_maps *maps, const struct edit_list *edits, uint64_t last_tick,
                          uint64_t start_tick);

/* Before the first bars are cut, so that the meter which was set for them is not cut too. */
bool map_edits_start_meter_at(struct new_maps *maps, uint64_t start_tick);

/* After the last move, which may have cut the pickup or changed its length. */
bool map_edits_renew_pickup(struct new_maps *maps);

/* Says what became of each, in the bars of the new file. */
void map_edits_list(const struct new_maps *maps);
