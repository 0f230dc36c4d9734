/* clock_history.h - the latest clocks since an interruption, oldest first. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    CLOCK_HISTORY_SIZE = 1024
};

struct clock_history {
    uint32_t count;
    int64_t at_ns[CLOCK_HISTORY_SIZE];
    bool is_echo[CLOCK_HISTORY_SIZE];
};

/* Of any clock but the oldest. */
static inline double clock_interval_ns(const struct clock_history *history, uint32_t index)
{
    const int64_t interval_ns = history->at_ns[index] - history->at_ns[index - 1];

    return interval_ns > 0 ? (double)interval_ns : 0;
}
