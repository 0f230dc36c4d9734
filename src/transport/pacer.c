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

int64_t pacer_deadline_ns(const struct pacer *pacer, const struct position *position)
{
    const struct ratio distance = ratio_subtract(measure(pacer->pace, position), pacer->origin);
    const struct ratio wait_seconds = ratio_divide(distance, pacer->pace.rate);
    const int128 deadline_ns =
        pacer->origin_ns + ratio_ceiling(ratio_times(wait_seconds, NANOSECONDS_PER_SECOND));

    return (int64_t)CLAMP(deadline_ns, INT64_MIN, INT64_MAX);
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
