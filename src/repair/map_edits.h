/* map_edits.h - the signatures, pickup and tempos that a user asks for, put into a song's maps. */
#pragma once

#include "repair/workpiece.h"

/* In no track: the offset of a map event that the file does not hold. */
#define ADDED_EVENT_OFFSET UINT32_MAX

bool edits_change_maps(const struct edit_list *edits);

/* Fills a zeroed `edited`, which the caller frees even after a failure, and lists each change.
 * Nothing may be set after `last_tick`. */
bool map_edits_apply(struct time_map *edited, const struct workpiece *work, uint64_t last_tick);
