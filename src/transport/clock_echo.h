/* clock_echo.h - noticing that every clock comes twice, as it does over two cables.
 *
 * Such a clock is perfectly regular, so a loop takes it for one at twice the tempo. It shows only
 * in its intervals, which are short and long by turns. A zeroed detector is ready.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct clock_echo {
    bool is_certain;
    uint32_t pair_count;   /* in a row, each borne out by the clock after it */
    uint32_t single_count; /* clocks in a row with no echo */
    bool has_clock;
    bool has_echo;
    int64_t own_ns;   /* when the last clock came that was no echo */
    int64_t span_ns;  /* from the one before that; 0 while unknown */
    int64_t delay_ns; /* of its echo */
};

/* Whether this clock would be an echo, which it is only known to be while `is_certain`. */
bool clock_echo_tick(struct clock_echo *echo, int64_t at_ns);

/* Forgets the pace, but not that clocks come twice. */
void clock_echo_interrupt(struct clock_echo *echo);
