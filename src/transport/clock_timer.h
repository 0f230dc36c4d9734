/* clock_timer.h - noticing that clocks leave only on the ticks of a timer, or with audio buffers.
 *
 * Every interval is then a whole number of steps, and now and then one slips by a step. That looks
 * like a lost or doubled clock, but slips are so evenly spread that no clock is ever more than a
 * step from one steady pace. A zeroed detector is ready.
 */
#pragma once

#include "transport/clock_history.h"

struct clock_timer {
    double step_ns;       /* 0 while no timer shows */
    double steps;         /* how many it has been measured over */
    double slack_ns;      /* how far an interval may be from a whole number of steps */
    bool is_certain;      /* or else it is dropped as soon as the slips are uneven */
    bool skips_echoes;    /* it shows only with them left out */
    uint32_t stray_score; /* rises with intervals that it cannot have made */
};

enum timer_news {
    TIMER_UNCHANGED,
    TIMER_REVISED, /* it was there all along, or never was */
    TIMER_ENDED
};

/* Takes in the newest clock. */
enum timer_news clock_timer_tick(struct clock_timer *timer, const struct clock_history *history);

/* Whether what looks like an echo after this delay is the timer's doing. */
bool clock_timer_explains_echo(const struct clock_timer *timer, double delay_ns);
