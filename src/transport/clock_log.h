/* clock_log.h - reading a run of clocks, with hindsight.
 *
 * That clocks come twice, or from a coarse timer, shows only after some have been misread. So the
 * latest are kept, and read again when that happens: the counts of faults can fall as well as rise.
 * A zeroed log is ready.
 */
#pragma once

#include "transport/clock_echo.h"
#include "transport/clock_loop.h"
#include "transport/clock_timer.h"

struct clock_tally {
    uint64_t count; /* of the intervals that could be measured */
    int64_t sum_ns;
};

struct clock_reading {
    struct clock_loop loop;
    struct clock_tally timed;
    uint64_t lost_count;
    uint64_t doubled_count;
};

/* What else would have made the same clocks. */
enum clock_rival {
    RIVAL_NONE,
    RIVAL_HIDDEN_FAULTS, /* the timer's step is much of a period */
    RIVAL_BUFFERS,       /* the echoes have next to no delay */
    RIVAL_ECHOES         /* the period is no longer than an echo's delay */
};

struct clock_log {
    struct clock_reading reading; /* of every clock */
    struct clock_reading settled; /* of those before the history */
    struct clock_history history;
    struct clock_echo echo;
    struct clock_timer timer;
};

void clock_log_add(struct clock_log *log, int64_t at_ns);

/* For a clock that may come at any time: it is timed, and never found at fault. */
void clock_log_add_stepped(struct clock_log *log, int64_t at_ns);

/* Forgets the pace, but not that clocks come twice or from a timer. */
void clock_log_interrupt(struct clock_log *log);

enum clock_rival clock_log_rival(const struct clock_log *log, double period_ns);
