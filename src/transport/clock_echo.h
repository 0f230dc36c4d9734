/* clock_echo.h - noticing that every clock comes twice, as it does over two cables.
 *
 * Such a clock is perfectly regular, so a loop takes it for one at twice the tempo. It shows only
 * in its intervals, which are short and long by turns. A zeroed detector is ready.
 */
#pragma once

#include "transport/clock_history.h"

struct clock_echo {
    bool is_certain;
    uint32_t single_count; /* clocks in a row with no echo */
    double span_ns;        /* between the last two clocks that were no echoes */
    double delay_ns;       /* on average, when it became certain */
};

/* Marks the newest clock if it is an echo. Returns whether echoes have only now become certain, in
 * which case earlier clocks are marked too. */
bool clock_echo_tick(struct clock_echo *echo, struct clock_history *history);

/* Whether a clock of this period could be one of half the tempo, with each echo halfway. */
bool clock_echo_may_halve(double period_ns);
