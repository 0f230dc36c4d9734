#include "transport/clock_loop.h"

#include <math.h>

#include "base/array.h"

enum {
    LONGEST_MEMORY = 192, /* two bars of 4/4 */
    LOCKED_MEMORY = 6,
    UNEVENNESS_MEMORY = 32,
    SIGNS_OF_A_CHANGE = 3,
    LEAST_TOLERANCE_NS = 30000 /* over a sample at 44.1 kHz */
};

/* Parts of a period. */
static const double regular_within = 0.4;
static const double whole_within = 0.25;

static void tally_add(struct miss_tally *tally, struct miss_tally more)
{
    tally->count += more.count;
    tally->squares_ns += more.squares_ns;
    tally->worst_ns = fmax(tally->worst_ns, more.worst_ns);
}

static struct miss_tally one_miss(double miss_ns)
{
    return (struct miss_tally){1, miss_ns * miss_ns, fabs(miss_ns)};
}

/* Starts afresh from the last few clocks. */
static void widen(struct clock_loop *loop, double period_ns, uint32_t clock_count)
{
    loop->period_ns = period_ns;
    loop->phase_ns = 0;
    loop->memory = MIN(clock_count, LONGEST_MEMORY);
    loop->lean = (struct clock_lean){0};
    loop->upset = (struct clock_upset){0};
}

/* How far jitter alone may put a clock. A young estimate is itself less sure. */
static double tolerance_ns(const struct clock_loop *loop)
{
    return (1.25 * loop->unevenness_ns + LEAST_TOLERANCE_NS) * (1 + 4.0 / loop->memory);
}

/* Neighbouring intervals measure jitter whatever the tempo, but for the one pair at a jump. */
static void note_unevenness(struct clock_loop *loop, double difference_ns)
{
    const double most_ns = loop->unevenness_count < LOCKED_MEMORY
                               ? difference_ns
                               : 4 * loop->unevenness_ns + LEAST_TOLERANCE_NS;

    loop->unevenness_count = MIN(loop->unevenness_count + 1, UNEVENNESS_MEMORY);
    loop->unevenness_ns +=
        (fmin(difference_ns, most_ns) - loop->unevenness_ns) / loop->unevenness_count;
}

static void note_lean(struct clock_loop *loop, double miss_ns)
{
    struct clock_lean *lean = &loop->lean;
    const double tolerance = tolerance_ns(loop);

    if (lean->count == 0 || lean->is_late != (miss_ns > 0) || fabs(miss_ns) < tolerance / 8) {
        tally_add(&loop->jitter, lean->misses);
        *lean = (struct clock_lean){.first_ns = loop->last_ns, .is_late = miss_ns > 0};
    }
    lean->count++;
    lean->far_count = fabs(miss_ns) > tolerance ? lean->far_count + 1 : 0;
    if (loop->memory >= LOCKED_MEMORY)
        tally_add(&lean->misses, one_miss(miss_ns));
}

/* With these gains the loop gives the least-squares line through the clocks that it remembers. One
 * clock far off pulls no harder than one at the edge of the jitter. */
static void correct(struct clock_loop *loop, double miss_ns)
{
    const double most_ns = loop->memory < LOCKED_MEMORY ? fabs(miss_ns) : tolerance_ns(loop);
    const double pull_ns = CLAMP(miss_ns, -most_ns, most_ns);

    loop->memory = MIN(loop->memory + 1, LONGEST_MEMORY);

    const double n = loop->memory;

    loop->phase_ns = pull_ns * 2 * (2 * n - 1) / (n * (n + 1)) - miss_ns;
    loop->period_ns = fmax(loop->period_ns + pull_ns * 6 / (n * (n + 1)), 1);
}

/* Over a whole number of periods, the clocks that came can be counted against those due. */
static int64_t end_upset(struct clock_loop *loop)
{
    const struct clock_upset upset = loop->upset;
    const double periods = upset.span_ns / loop->period_ns;
    const bool is_whole = fabs(periods - round(periods)) < whole_within && periods < INT32_MAX;
    const int64_t due = is_whole ? llround(periods) : upset.count;

    loop->phase_ns += (double)due * loop->period_ns - upset.span_ns;
    loop->upset = (struct clock_upset){0};
    if (loop->memory < LOCKED_MEMORY)
        return 0;
    if (is_whole && due == upset.count)
        tally_add(&loop->jitter, one_miss(upset.latest_ns));
    return upset.count - due;
}

static int64_t take_regular(struct clock_loop *loop, double previous_ns)
{
    const struct clock_lean *lean = &loop->lean;
    int64_t surplus = 0;

    if (loop->upset.count > 0) {
        surplus = end_upset(loop);
        loop->lean = (struct clock_lean){0};
    } else {
        note_unevenness(loop, fabs(loop->interval_ns - previous_ns));
    }

    const double miss_ns = loop->interval_ns - loop->period_ns - loop->phase_ns;

    note_lean(loop, miss_ns);
    if (lean->far_count < SIGNS_OF_A_CHANGE)
        correct(loop, miss_ns);
    else
        widen(loop, (double)(loop->last_ns - lean->first_ns) / (lean->count - 1), lean->count);
    return surplus;
}

static void take_irregular(struct clock_loop *loop, double previous_ns)
{
    struct clock_upset *upset = &loop->upset;

    upset->count++;
    upset->span_ns += loop->interval_ns;

    const double behind_ns = upset->span_ns - upset->count * loop->period_ns;
    const bool is_catching_up =
        loop->interval_ns < loop->period_ns && behind_ns > -whole_within * loop->period_ns;

    upset->latest_ns = fmax(upset->latest_ns, behind_ns);
    upset->unexplained_count += !is_catching_up;
    if (upset->unexplained_count == SIGNS_OF_A_CHANGE)
        widen(loop, (loop->interval_ns + previous_ns) / 2, 3);
}

int64_t clock_loop_tick(struct clock_loop *loop, int64_t at_ns)
{
    const double previous_ns = loop->interval_ns;

    loop->interval_ns = loop->has_clock ? (double)MAX(at_ns - loop->last_ns, 0) : 0;
    loop->has_clock = true;
    loop->last_ns = at_ns;
    if (loop->period_ns == 0)
        widen(loop, loop->interval_ns, 2);
    else if (fabs(loop->interval_ns - loop->period_ns) > regular_within * loop->period_ns)
        take_irregular(loop, previous_ns);
    else
        return take_regular(loop, previous_ns);
    return 0;
}

void clock_loop_interrupt(struct clock_loop *loop)
{
    loop->has_clock = false;
    loop->interval_ns = 0;
    widen(loop, 0, 0);
}
