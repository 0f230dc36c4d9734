/* track_rewrite.h - one track of a repaired file, from one or several tracks of the song. */
#pragma once

#include "check/map_plan.h"
#include "smf/writer.h"

enum {
    ALL_CHANNELS = 0xFFFF
};

struct track_rewrite {
    const struct song *song;
    const struct track *tracks; /* several are merged */
    size_t track_count;
    uint16_t channels;           /* a bit for each whose messages it takes */
    bool takes_the_rest;         /* meta and SysEx events */
    const struct map_plan *plan; /* NULL but for a song's first track */
    const struct retiming *retiming;
    struct smf_writer *writer;
    struct repair *repair;
};

/* False when memory runs out. */
bool track_rewrite_run(const struct track_rewrite *rewrite);
