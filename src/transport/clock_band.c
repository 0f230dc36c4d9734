#include "transport/clock_band.h"

#include <math.h>

struct clock_band clock_band_start(double width_steps)
{
    return (struct clock_band){.width_steps = width_steps,
                               .most_steps_per_clock = INFINITY,
                               .above = {.count = 1},
                               .below = {.count = 1}};
}

static double slope(struct band_point from, struct band_point to, double more_steps)
{
    return (to.steps - from.steps + more_steps) / (to.clocks - from.clocks);
}

static bool extend_side(struct band_side *side, struct band_point clock, double outward)
{
    for (; side->count > 1; side->count--) {
        const struct band_point *last = &side->corners[side->count - 1];

        if (outward * (slope(last[-1], *last, 0) - slope(*last, clock, 0)) > 0)
            break;
    }
    if (side->count == BAND_MOST_CORNERS)
        return false;
    side->corners[side->count++] = clock;
    return true;
}

bool clock_band_add(struct clock_band *band, struct band_point clock)
{
    for (uint32_t i = 0; i < band->below.count; i++)
        band->least_steps_per_clock = fmax(
            band->least_steps_per_clock, slope(band->below.corners[i], clock, -band->width_steps));
    for (uint32_t i = 0; i < band->above.count; i++)
        band->most_steps_per_clock = fmin(band->most_steps_per_clock,
                                          slope(band->above.corners[i], clock, band->width_steps));
    return band->least_steps_per_clock < band->most_steps_per_clock &&
           extend_side(&band->above, clock, 1) && extend_side(&band->below, clock, -1);
}
