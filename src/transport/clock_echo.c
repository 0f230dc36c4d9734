#include "transport/clock_echo.h"

#include <math.h>

#include "base/array.h"

enum {
    USUAL_DELAY_NS = 5000000,
    JITTER_NS = 500000,
    SHORTEST_SPAN_NS = 8000000, /* 312 qpm */
    LEAST_SWING_NS = 50000,     /* over what rounding to samples makes */
    SIGNS_TO_BE_CERTAIN = 3,
    FEWEST_CLOSE_PAIRS = 5
};

/* The pairs in a row that end before the newest clock. A swing is how much longer the interval
 * after an echo is than the one before it. */
struct pairs {
    uint32_t count;
    uint32_t plain_count; /* the latest of them, whose echo came much the sooner */
    double delays_ns;
    double swings_ns;
    double swing_squares_ns;
};

static double longest_delay_ns(double span_ns)
{
    return fmax(USUAL_DELAY_NS, span_ns / 4);
}

/* A cable's delay stays the same when the pace does not. */
static bool has_same_delay(const struct pairs *pairs, double delay_ns, double span_ns)
{
    return delay_ns > JITTER_NS && delay_ns < span_ns / 2 &&
           fabs(delay_ns - pairs->delays_ns / pairs->count) < JITTER_NS / 2.0;
}

static struct pairs find_pairs(const struct clock_history *history)
{
    struct pairs pairs = {0};
    double usual_span_ns = 0;

    for (uint32_t end = history->count; end >= 3; end -= 2) {
        const double delay_ns = clock_interval_ns(history, end - 2);
        const double span_ns = delay_ns + clock_interval_ns(history, end - 1);
        const double swing_ns = span_ns - 2 * delay_ns;

        if (delay_ns > longest_delay_ns(span_ns) + JITTER_NS ||
            (pairs.count > 0 && fabs(span_ns - usual_span_ns) > 0.4 * usual_span_ns &&
             !has_same_delay(&pairs, delay_ns, span_ns)))
            break;
        pairs.plain_count += pairs.plain_count == pairs.count && delay_ns < span_ns / 3 &&
                             delay_ns <= longest_delay_ns(span_ns) && span_ns >= SHORTEST_SPAN_NS;
        pairs.count++;
        pairs.delays_ns += delay_ns;
        pairs.swings_ns += swing_ns;
        pairs.swing_squares_ns += swing_ns * swing_ns;
        usual_span_ns += (span_ns - usual_span_ns) / MIN(pairs.count, 8);
    }
    return pairs;
}

/* An echo near the middle of its period shows only on average. Few pairs say little about their own
 * scatter, so they must stand further out of it. */
static bool swings_beyond_chance(const struct pairs *pairs)
{
    if (pairs->count < FEWEST_CLOSE_PAIRS)
        return false;

    const double n = pairs->count;
    const double swing_ns = pairs->swings_ns / n;
    const double error_ns =
        sqrt(fmax(pairs->swing_squares_ns / n - swing_ns * swing_ns, 0) / (n - 1));

    return swing_ns + 2 * pairs->delays_ns / n >= SHORTEST_SPAN_NS &&
           swing_ns > LEAST_SWING_NS + (4.5 + 100 / n) * error_ns;
}

static void follow_echoes(struct clock_echo *echo, struct clock_history *history)
{
    const uint32_t last = history->count - 1;
    const double interval_ns = clock_interval_ns(history, last);

    if (history->is_echo[last - 1]) {
        echo->span_ns = clock_interval_ns(history, last - 1) + interval_ns;
        echo->single_count = 0;
    } else if (interval_ns <= longest_delay_ns(echo->span_ns) + JITTER_NS) {
        history->is_echo[last] = true;
    } else {
        echo->span_ns = interval_ns;
        echo->is_certain = ++echo->single_count < SIGNS_TO_BE_CERTAIN;
    }
}

bool clock_echo_tick(struct clock_echo *echo, struct clock_history *history)
{
    if (echo->is_certain) {
        if (history->count > 1)
            follow_echoes(echo, history);
        return false;
    }

    const struct pairs pairs = find_pairs(history);

    if (pairs.plain_count < SIGNS_TO_BE_CERTAIN && !swings_beyond_chance(&pairs))
        return false;
    for (uint32_t i = 1; i <= 2 * pairs.count; i++)
        history->is_echo[history->count - i] = i % 2 == 0;
    *echo = (struct clock_echo){.is_certain = true,
                                .span_ns = (pairs.swings_ns + 2 * pairs.delays_ns) / pairs.count,
                                .delay_ns = pairs.delays_ns / pairs.count};
    return true;
}

bool clock_echo_may_halve(double period_ns)
{
    return 2 * period_ns >= SHORTEST_SPAN_NS && period_ns <= USUAL_DELAY_NS + JITTER_NS;
}
