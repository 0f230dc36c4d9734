#include "transport/clock_timer.h"

#include <math.h>

#include "base/array.h"
#include "transport/clock_band.h"

enum {
    SHORTEST_STEP_NS = 500000,
    LONGEST_STEP_NS = 100000000,
    SHORTEST_PERIOD_NS = 7800000, /* 320 qpm */
    LONGEST_ECHO_NS = 5200000,
    JITTER_NS = 2200000,    /* from the earliest to the latest, before or after the timer */
    SAME_STAMP_NS = 100000, /* closer than a cable can bring two clocks */
    FEWEST_INTERVALS = 10,
    FEWEST_JITTERY_INTERVALS = 24,
    FEWEST_SLIPS = 3,
    FEWEST_JITTERY_SLIPS = 5,
    STRAY_WEIGHT = 4,
    MOST_STRAY_SCORE = 32
};

/* The latest intervals that one timer could have made of one steady pace. */
struct fit {
    double step_ns;
    double span_ns;
    double steps;
    double worst_error_ns;
    double error_squares_ns;
    uint32_t count;
    uint32_t change_count;   /* of intervals unlike their neighbour */
    uint32_t leap_count;     /* those unlike it by several steps, which takes jitter */
    uint32_t one_step_count; /* these are what a sound clock at the timer's own rate would have */
    uint32_t no_step_count;
    bool is_whole; /* it reaches the oldest clock */
};

/* Moves `index` to the clock before, and returns the interval; below 0 if there is none. */
static double step_back_ns(const struct clock_history *history, uint32_t *index, bool skips_echoes)
{
    double interval_ns = 0;

    while (*index > 0) {
        interval_ns += clock_interval_ns(history, (*index)--);
        if (!skips_echoes || !history->is_echo[*index])
            return interval_ns;
    }
    return -1;
}

static void fit_add(struct fit *fit, double interval_ns, double steps)
{
    const double error_ns = fit->steps > 0 ? fabs(interval_ns - steps * fit->step_ns) : 0;

    fit->count++;
    fit->span_ns += interval_ns;
    fit->steps += steps;
    fit->one_step_count += steps == 1;
    fit->no_step_count += steps == 0;
    fit->worst_error_ns = fmax(fit->worst_error_ns, error_ns);
    fit->error_squares_ns += error_ns * error_ns;
    if (fit->steps > 0)
        fit->step_ns = fit->span_ns / fit->steps;
}

static struct fit fit_timer(const struct clock_history *history, bool skips_echoes, double step_ns,
                            double jitter_ns)
{
    struct clock_band band = clock_band_start(1 + fmin(jitter_ns / step_ns, 0.6));
    struct fit fit = {.step_ns = step_ns};
    uint32_t index = history->count - 1;
    double later_steps = 0;

    for (;;) {
        const double interval_ns = step_back_ns(history, &index, skips_echoes);
        const double steps = round(interval_ns / fit.step_ns);
        const bool is_change = fit.count > 0 && steps != later_steps;

        fit.is_whole = interval_ns < 0;
        if (fit.is_whole ||
            fabs(interval_ns - steps * fit.step_ns) > fmin(0.4 * fit.step_ns, 1.5 * JITTER_NS) ||
            !clock_band_add(&band, (struct band_point){fit.count + 1, fit.steps + steps}))
            break;
        fit.change_count += is_change;
        fit.leap_count += is_change && fabs(steps - later_steps) > 1;
        fit_add(&fit, interval_ns, steps);
        later_steps = steps;
    }
    return fit;
}

/* Clocks two to a step may be echoes, so there only a break in the pairs is a slip. */
static bool is_in_pairs(const struct fit *fit)
{
    return fit->no_step_count > fit->count / 3 && fit->change_count > fit->count / 4 * 3;
}

static uint32_t slip_count(const struct fit *fit)
{
    return is_in_pairs(fit) ? fit->count - 1 - fit->change_count : (fit->change_count + 1) / 2;
}

/* Nobody sets a tempo that matches an audio buffer so closely. */
static bool is_audio_buffer(const struct fit *fit)
{
    static const double frame_rates_hz[] = {44100, 48000};
    const double within = 0.0002;

    if (fit->worst_error_ns > (is_in_pairs(fit) ? SAME_STAMP_NS : 2 * within * fit->span_ns))
        return false;
    for (size_t i = 0; i < COUNT_OF(frame_rates_hz); i++) {
        const double frames = fit->step_ns / 1e9 * frame_rates_hz[i];

        if (fabs(frames / exp2(round(log2(frames))) - 1) < within)
            return true;
    }
    return false;
}

/* Some step fits any few intervals, and a short one fits echoes at a fast tempo. */
static bool is_on_steps(const struct fit *fit)
{
    if (fit->count < FEWEST_INTERVALS || fit->change_count <= 2 * fit->leap_count ||
        (fit->step_ns < LONGEST_ECHO_NS && fit->span_ns / fit->count < SHORTEST_PERIOD_NS))
        return false;
    return sqrt(fit->error_squares_ns / fit->count) <
           fit->step_ns / (fit->count < FEWEST_JITTERY_INTERVALS ? 40 : 6);
}

/* The more that slips look like a common fault, the more of them it takes. */
static uint32_t slips_to_be_certain(const struct fit *fit)
{
    if (is_in_pairs(fit))
        return 5;
    if (fit->one_step_count <= fit->count / 4)
        return FEWEST_SLIPS;
    if (fit->no_step_count > fit->change_count / 4)
        return 8;
    return fit->is_whole ? 10 : 14;
}

static bool is_certain(const struct fit *fit)
{
    return is_on_steps(fit) &&
           (is_audio_buffer(fit) || slip_count(fit) >= slips_to_be_certain(fit));
}

/* Real faults are evenly spread for a while by chance, but seldom from the first to the last. */
static bool is_likely(const struct fit *fit, uint32_t fewest_slips)
{
    return is_on_steps(fit) && fit->is_whole && slip_count(fit) >= fewest_slips;
}

/* Neighbouring intervals that differ do so by one step. */
static double guess_step_ns(const struct clock_history *history, bool skips_echoes)
{
    uint32_t index = history->count - 1;
    const double last_ns = step_back_ns(history, &index, skips_echoes);
    const double previous_ns = step_back_ns(history, &index, skips_echoes);
    const double longer_ns = fmax(last_ns, previous_ns);
    const double difference_ns = fabs(last_ns - previous_ns);

    if (previous_ns < 0 || difference_ns < SHORTEST_STEP_NS || difference_ns > LONGEST_STEP_NS)
        return 0;
    return longer_ns / round(longer_ns / difference_ns);
}

static struct clock_timer timer_of(const struct fit *fit, bool skips_echoes)
{
    return (struct clock_timer){
        .step_ns = fit->step_ns,
        .steps = fit->steps,
        .slack_ns = fmin(2 * fit->worst_error_ns + SAME_STAMP_NS, 0.4 * fit->step_ns),
        .is_certain = is_certain(fit),
        .skips_echoes = skips_echoes};
}

static bool find(struct clock_timer *timer, const struct clock_history *history, bool skips_echoes)
{
    const double step_ns = guess_step_ns(history, skips_echoes);

    if (step_ns == 0)
        return false;

    struct fit fit = fit_timer(history, skips_echoes, step_ns, JITTER_NS);

    if (!is_certain(&fit) && !is_likely(&fit, FEWEST_JITTERY_SLIPS)) {
        fit = fit_timer(history, skips_echoes, step_ns, 0);
        if (!is_likely(&fit, FEWEST_SLIPS))
            return false;
    }
    *timer = timer_of(&fit, skips_echoes);
    return true;
}

static double error_ns(const struct clock_timer *timer, double interval_ns)
{
    return fabs(remainder(interval_ns, timer->step_ns));
}

static void refine_step(struct clock_timer *timer, double interval_ns)
{
    const double span_ns = timer->steps * timer->step_ns + interval_ns;

    timer->steps += round(interval_ns / timer->step_ns);
    timer->step_ns = span_ns / timer->steps;
}

/* A stall leaves a few intervals off the steps; another sender leaves most. */
static bool still_steps(struct clock_timer *timer, const struct clock_history *history)
{
    uint32_t index = history->count - 1;
    const double interval_ns = step_back_ns(history, &index, true);

    if (interval_ns < 0)
        return true;
    if (error_ns(timer, interval_ns) > fmin(timer->step_ns / 3, JITTER_NS)) {
        timer->stray_score += STRAY_WEIGHT;
    } else {
        timer->stray_score -= timer->stray_score > 0;
        refine_step(timer, interval_ns);
    }
    return timer->stray_score <= MOST_STRAY_SCORE;
}

static bool still_fits(struct clock_timer *timer, const struct clock_history *history)
{
    const struct fit fit = fit_timer(history, timer->skips_echoes, timer->step_ns, JITTER_NS);

    if (is_certain(&fit) || (fit.is_whole && fit.steps > timer->steps))
        *timer = timer_of(&fit, timer->skips_echoes);
    return fit.is_whole || timer->is_certain;
}

enum timer_news clock_timer_tick(struct clock_timer *timer, const struct clock_history *history)
{
    const uint32_t last = history->count - 1;
    const bool follows_echo = last > 0 && history->is_echo[last - 1];

    if ((timer->step_ns == 0 || timer->skips_echoes) && find(timer, history, false))
        return TIMER_REVISED;
    if (timer->step_ns == 0)
        return follows_echo && find(timer, history, true) ? TIMER_REVISED : TIMER_UNCHANGED;
    if (history->is_echo[last] ||
        (timer->is_certain ? still_steps(timer, history) : still_fits(timer, history)))
        return TIMER_UNCHANGED;

    const enum timer_news news = timer->is_certain ? TIMER_ENDED : TIMER_REVISED;

    *timer = (struct clock_timer){0};
    return news;
}

bool clock_timer_explains_echo(const struct clock_timer *timer, double delay_ns)
{
    return !timer->skips_echoes && timer->step_ns > SHORTEST_PERIOD_NS / 2.0 &&
           error_ns(timer, delay_ns) <= timer->slack_ns;
}
