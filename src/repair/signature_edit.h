/* signature_edit.h - time signatures that the user asks for, put into a copy of a song's map. */
#pragma once

#include "repair/change_list.h"

/* In no track: the offset of a map event that the file does not hold. */
#define ADDED_EVENT_OFFSET UINT32_MAX

/* Fills a zeroed `edited`, which the caller frees even after a failure, and describes each edit in
 * `changes`. No signature may lie after `last_tick`. */
bool signature_edit_apply(struct time_map *edited, const struct song *song, uint64_t last_tick,
                          const struct edit_list *edits, struct change_list *changes,
                          struct failure *failure);
