/* beat_maps.h - new maps for a song, built from the times at which its beats fall. */
#pragma once

#include "repair/workpiece.h"

/* A quarter of the new file and the time that it must have. */
struct pin {
    double quarter;
    double seconds;
    double qpm_after; /* if it is known better than the next pin tells; else 0 */
};

struct bar_line {
    double quarter;
    struct signature signature;
};

/* A zeroed one is empty. Running out of memory is remembered, and reported by beat_maps_build. */
struct beat_maps {
    ARRAY(struct pin) pins;       /* rising, from the song's start */
    ARRAY(struct bar_line) lines; /* where the signature changes */
    bool is_out_of_memory;
};

/* The first beat of some music, which may be a part of a beat, and how the music goes on. */
struct entrance {
    double seconds;
    double qpm;
    double quarters_to_bar_line;
    struct signature signature;
};

/* Fills the time since the last pin with whole beats, and shortens one bar so that the next line
 * falls right. Returns the quarter of the entrance. */
double beat_maps_enter(struct beat_maps *maps, struct entrance entrance);

/* One that does not come after the last is ignored. */
void beat_maps_pin(struct beat_maps *maps, struct pin pin);
void beat_maps_set_signature(struct beat_maps *maps, double quarter, struct signature signature);

/* Fills a zeroed `time`, which the caller frees even after a failure, and lists what it holds. */
bool beat_maps_build(struct time_map *time, const struct beat_maps *maps,
                     const struct workpiece *work);

void beat_maps_free(struct beat_maps *maps);
