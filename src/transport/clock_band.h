/* clock_band.h - whether one steady pace keeps every clock within a band of a given width. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    BAND_MOST_CORNERS = 32
};

/* Both are whole numbers, counted from the first clock. */
struct band_point {
    double clocks;
    double steps; /* of a timer */
};

/* One side of the convex hull: no other clock can touch the band's edge. */
struct band_side {
    uint32_t count;
    struct band_point corners[BAND_MOST_CORNERS];
};

struct clock_band {
    double width_steps;
    double least_steps_per_clock;
    double most_steps_per_clock;
    struct band_side above;
    struct band_side below;
};

/* It holds the first clock. */
struct clock_band clock_band_start(double width_steps);

/* Takes the next clock. Once that has failed, the band is of no more use. */
bool clock_band_add(struct clock_band *band, struct band_point clock);
