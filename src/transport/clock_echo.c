#include "transport/clock_echo.h"

#include "base/array.h"

enum {
    /* A coarse timer also makes intervals alternate, but by 10 ms or more. */
    USUAL_DELAY_NS = 5000000,
    SHORTEST_SPAN_NS = 8000000, /* 312 qpm */
    MOST_DELAY_PERCENT = 45,
    SIGNS_TO_BE_CERTAIN = 3
};

static bool is_early_in(int64_t delay_ns, int64_t span_ns)
{
    return delay_ns < span_ns / 100 * MOST_DELAY_PERCENT;
}

static void take_own_clock(struct clock_echo *echo, int64_t span_ns)
{
    const bool is_steady = echo->pair_count == 0 || llabs(span_ns - echo->span_ns) < span_ns / 4;
    const bool ends_pair = echo->has_echo && is_steady && span_ns >= SHORTEST_SPAN_NS &&
                           is_early_in(echo->delay_ns, span_ns);

    echo->pair_count = ends_pair ? MIN(echo->pair_count + 1, SIGNS_TO_BE_CERTAIN) : 0;
    echo->single_count = ends_pair ? 0 : MIN(echo->single_count + 1, SIGNS_TO_BE_CERTAIN);
    echo->is_certain = echo->is_certain ? echo->single_count < SIGNS_TO_BE_CERTAIN
                                        : echo->pair_count == SIGNS_TO_BE_CERTAIN;
    echo->span_ns = span_ns;
}

bool clock_echo_tick(struct clock_echo *echo, int64_t at_ns)
{
    const int64_t since_ns = MAX(at_ns - echo->own_ns, 0);

    if (echo->has_clock && !echo->has_echo && since_ns <= MAX(USUAL_DELAY_NS, echo->span_ns / 4) &&
        (echo->span_ns == 0 || is_early_in(since_ns, echo->span_ns))) {
        echo->has_echo = true;
        echo->delay_ns = since_ns;
        return true;
    }
    if (echo->has_clock)
        take_own_clock(echo, since_ns);
    echo->has_clock = true;
    echo->has_echo = false;
    echo->own_ns = at_ns;
    return false;
}

void clock_echo_interrupt(struct clock_echo *echo)
{
    *echo = (struct clock_echo){.is_certain = echo->is_certain};
}
