/* pacer.h - song time against a timer's, when playing.
 *
 * Every deadline is worked out from one origin, so lateness never adds up. Timestamps are
 * nanoseconds on any steady scale; the pacer reads no clock itself.
 */
#pragma once

#include "base/monotonic.h"
#include "time/position.h"

struct pace {
    bool is_clock_rate;
    struct ratio rate; /* clocks a second, or else a multiple of the song's own speed; above 0 */
};

struct pacer {
    const struct time_map *time;
    struct pace pace;
    struct ratio origin; /* in clocks at a clock rate, and else in the song's seconds */
    int64_t origin_ns;
};

struct pacer pacer_start(const struct time_map *time, struct pace pace, const struct position *from,
                         int64_t now_ns);

/* When a position is due, rounded up; INT64_MAX if that is too far off to say. */
int64_t pacer_deadline_ns(const struct pacer *pacer, const struct position *position);

/* Its two halves: the exact time from the origin, and such a time on the timer's scale. */
struct ratio pacer_seconds_until(const struct pacer *pacer, const struct position *position);
int64_t pacer_time_ns(const struct pacer *pacer, struct ratio seconds);

/* Where playing has got to; never before where it started. */
struct position pacer_position(const struct pacer *pacer, int64_t now_ns);

/* The tempo heard where the song has this one. */
struct ratio pace_qpm(struct pace pace, uint32_t us_per_quarter);
