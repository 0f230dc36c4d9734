/* random_song.h - undamaged but unruly songs for property tests.
 *
 * Few keys, channels and controllers are used, so that notes overlap, go unreleased and are
 * released twice, and settings overwrite each other. Tempos and signatures fall anywhere.
 */
#pragma once

#include "support/random.h"

/* Each is chosen at random where it is zero. */
struct song_shape {
    const char *division; /* as in a source: "96" or "smpte 25 40" */
    unsigned track_count;
    unsigned events_per_track;
    bool has_ports;
};

/* A source for song_from or scratch_song, which lasts until the test ends. */
const char *random_song_source(struct random *random, struct song_shape shape);
