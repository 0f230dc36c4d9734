/* rewrite.h - the tracks of a repaired song, written in one pass over the events of the old. */
#pragma once

#include "repair/new_maps.h"

/* Adds the tracks to `file`. Format 0 merges them, and format 1 splits a song of another format. */
bool rewrite_tracks(const struct new_maps *maps, uint16_t format, struct smf_writer *file);
