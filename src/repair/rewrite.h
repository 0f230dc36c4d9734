/* rewrite.h - the tracks of a repaired song, written in one pass over the events of the old. */
#pragma once

#include "repair/map_plan.h"
#include "smf/writer.h"

struct rewrite {
    const struct song *song;
    uint16_t format; /* 0 merges the tracks, and 1 splits a song that has another format */
    const struct retiming *retiming;
    const struct map_plan *plan;
    uint64_t least_end_tick; /* of each new track */
    struct change_list *changes;
};

/* Adds the tracks to `file`. False when memory runs out. */
bool rewrite_tracks(const struct rewrite *rewrite, struct smf_writer *file);
