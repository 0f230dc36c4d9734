#include "transport/clock_loop.h"

#include <math.h>

#include "base/array.h"

enum {
    LONGEST_MEMORY = 192, /* two bars of 4/4 */
    LOCKED_MEMORY = 6,
    UNEVENNESS_MEMORY = 32,
    SIGNS_OF_A_CHANGE = 3,
    CALM_CLOCKS = 12,
    TIMER_JITTER_NS = 2500000,
    LEAST_TOLERANCE_NS = 30000 /* over a sample at 44.1 kHz */
};

/* Parts of a period. */
static const double regular_within = 0.4;
static const double whole_within = 0.25;
static const double coarse_from = 0.1;
static const double changed_from = 0.1;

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
    loop->doubt = (struct clock_doubt){0};
}

static bool is_coarse(const struct clock_loop *loop)
{
    return loop->step_ns > coarse_from * loop->period_ns;
}

static bool is_regular(const struct clock_loop *loop)
{
    const double timer_ns = is_coarse(loop) ? loop->step_ns + TIMER_JITTER_NS : 0;

    return fabs(loop->interval_ns - loop->period_ns) <=
           fmax(regular_within * loop->period_ns, timer_ns);
}

/* How far jitter alone may put a clock. A young estimate is itself less sure. */
static double tolerance_ns(const struct clock_loop *loop)
{
    return (fmax(1.25 * loop->unevenness_ns, loop->step_ns) + LEAST_TOLERANCE_NS) *
           (1 + 4.0 / loop->memory);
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
    const double periods =
        (upset.span_ns - (is_coarse(loop) ? loop->phase_ns : 0)) / loop->period_ns;
    const double within = whole_within + loop->step_ns / 2 / loop->period_ns;
    const bool is_whole = fabs(periods - round(periods)) < within && periods < INT32_MAX;
    const int64_t due = is_whole ? llround(periods) : upset.count;

    loop->phase_ns += (double)due * loop->period_ns - upset.span_ns;
    loop->upset = (struct clock_upset){0};
    if (loop->memory < LOCKED_MEMORY)
        return 0;
    if (is_whole && due == upset.count)
        tally_add(&loop->jitter, one_miss(upset.latest_ns));
    return upset.count - due;
}

/* A new tempo at the edge of what is regular is an upset at one clock and none at the next. */
static bool is_doubtful(const struct clock_loop *loop)
{
    return is_coarse(loop) || loop->doubt.upset_count > 0 ||
           fabs(loop->interval_ns - loop->period_ns) > whole_within * loop->period_ns;
}

static void raise_doubt(struct clock_loop *loop)
{
    struct clock_doubt *doubt = &loop->doubt;

    if (doubt->upset_count++ == 0) {
        doubt->first_ns = loop->last_ns - (int64_t)(loop->interval_ns + loop->upset.span_ns);
        doubt->clock_count = loop->upset.count + 1;
    }
    doubt->surplus += end_upset(loop);
    doubt->calm_count = 0;
    doubt->calm_misses_ns = 0;
}

/* The fault was real if the clocks after it keep the old pace, and the place that it gave them. */
static int64_t weigh_doubt(struct clock_loop *loop, double miss_ns)
{
    loop->doubt.calm_count++;
    loop->doubt.calm_misses_ns += miss_ns;

    const struct clock_doubt doubt = loop->doubt;
    const double mean_ns = (double)(loop->last_ns - doubt.first_ns) / doubt.clock_count;

    if (doubt.upset_count >= SIGNS_OF_A_CHANGE &&
        fabs(mean_ns - loop->period_ns) > changed_from * loop->period_ns) {
        widen(loop, mean_ns, LOCKED_MEMORY);
        return 0;
    }
    if (doubt.calm_count < CALM_CLOCKS)
        return 0;
    loop->doubt = (struct clock_doubt){0};
    return doubt.upset_count < SIGNS_OF_A_CHANGE && loop->memory >= 3 * CALM_CLOCKS &&
                   fabs(doubt.calm_misses_ns) / CALM_CLOCKS < whole_within * loop->period_ns
               ? doubt.surplus
               : 0;
}

static int64_t take_regular(struct clock_loop *loop, double previous_ns)
{
    const struct clock_lean *lean = &loop->lean;
    int64_t surplus = 0;

    if (loop->upset.count > 0) {
        if (is_doubtful(loop))
            raise_doubt(loop);
        else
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
    return loop->doubt.upset_count > 0 ? surplus + weigh_doubt(loop, miss_ns) : surplus;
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
    loop->doubt.clock_count++;
    if (loop->period_ns == 0)
        widen(loop, loop->interval_ns, 2);
    else if (!is_regular(loop))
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
