#include "transport/pacer.h"

static struct ratio measure(struct pace pace, const struct position *position)
{
    return pace.is_clock_rate ? position_clock(position) : position->seconds;
}

struct pacer pacer_start(const struct time_map *time, struct pace pace, const struct position *from,
                         int64_t now_ns)
{
    return (struct pacer){time, pace, ratio_reduce(measure(pace, from)), now_ns};
}

struct ratio pacer_seconds_until(const struct pacer *pacer, const struct position *position)
{
    const struct ratio distance = ratio_subtract(measure(pacer->pace, position), pacer->origin);

    return ratio_divide(distance, pacer->pace.rate);
}

int64_t pacer_time_ns(const struct pacer *pacer, struct ratio seconds)
{
    const int128 time_ns =
        pacer->origin_ns + ratio_ceiling(ratio_times(seconds, NANOSECONDS_PER_SECOND));

    return (int64_t)CLAMP(time_ns, INT64_MIN, INT64_MAX);
}

int64_t pacer_deadline_ns(const struct pacer *pacer, const struct position *position)
{
    return pacer_time_ns(pacer, pacer_seconds_until(pacer, position));
}

struct position pacer_position(const struct pacer *pacer, int64_t now_ns)
{
    const struct ratio elapsed_seconds =
        ratio_of(MAX(now_ns - pacer->origin_ns, 0), NANOSECONDS_PER_SECOND);
    const struct ratio reached =
        ratio_reduce(ratio_add(pacer->origin, ratio_multiply(elapsed_seconds, pacer->pace.rate)));

    return pacer->pace.is_clock_rate ? position_at_clock(pacer->time, reached)
                                     : position_at_seconds(pacer->time, reached);
}

struct ratio pace_qpm(struct pace pace, uint32_t us_per_quarter)
{
    return ratio_multiply(pace.rate, pace.is_clock_rate ? ratio_of(60, CLOCKS_PER_QUARTER)
                                                        : quarters_per_minute(us_per_quarter));
}
