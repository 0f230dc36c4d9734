/* screen.h - timing the screen from outside, on an 80x24 pseudo-terminal. */
#pragma once

#include <stdint.h>

#include "bench/measure.h"

/* From starting the program until the foot of its first screen arrives. */
struct cost measure_first_screen(const char *program, const char *path, size_t runs);

struct key_costs {
    double median_milliseconds;
    double worst_milliseconds;
    double peak_mebibytes;
};

/* From each key until its answer arrives: steps, steps back, scrolls and jumps at seeded places all
 * over the song, in the Timeline, Bytes, Roll and Tracks views, beginning the moment it opens. */
struct key_costs measure_keys(const char *program, const char *path, uint64_t song_ticks);
