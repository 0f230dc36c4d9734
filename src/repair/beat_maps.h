/* beat_maps.h - new maps for a song, built from the times at which its beats fall. */
#pragma once

#include "repair/new_maps.h"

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

/* A zeroed one is empty. Running out of memory is remembered, and reported by beat_maps_apply. */
struct beat_maps {
    ARRAY(struct pin) pins; /* rising, from the song's start; none if only the meter changes */
    ARRAY(struct bar_line) lines; /* where the signature changes */
    double quarters_per_tap;      /* of the first beat that a user gave; 0 if none was given */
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

/* Starts bars of this signature here, and shortens the bar before if need be. */
void beat_maps_put_bar_line(struct beat_maps *maps, double quarter, struct signature signature);

/* One that does not come after the last is ignored. */
void beat_maps_pin(struct beat_maps *maps, struct pin pin);
void beat_maps_set_signature(struct beat_maps *maps, double quarter, struct signature signature);

/* Moves the song onto these maps, if there are any, and says which of its own they change. */
bool beat_maps_apply(const struct beat_maps *beats, struct new_maps *maps,
                     bool is_changed[MAP_KIND_COUNT]);

/* Lists those maps as the new file has them. */
void beat_maps_list(const struct new_maps *maps, const bool is_changed[MAP_KIND_COUNT]);

void beat_maps_free(struct beat_maps *maps);
