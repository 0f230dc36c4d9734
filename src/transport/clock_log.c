#include "transport/clock_log.h"

#include <string.h>

#include "base/array.h"

enum {
    BUNCHED_NS = 750000 /* as far as jitter may part the clocks of one buffer */
};

static int64_t time_clock(struct clock_reading *reading, int64_t at_ns)
{
    reading->timed.count += reading->loop.has_clock;

    const int64_t surplus = clock_loop_tick(&reading->loop, at_ns);

    reading->timed.sum_ns += (int64_t)reading->loop.interval_ns;
    return surplus;
}

static void read_clocks(const struct clock_log *log, struct clock_reading *reading, uint32_t first,
                        uint32_t end)
{
    reading->loop.step_ns = log->timer.step_ns;
    for (uint32_t i = first; i < end; i++) {
        const int64_t surplus =
            log->history.is_echo[i] ? 1 : time_clock(reading, log->history.at_ns[i]);

        reading->lost_count += (uint64_t)MAX(-surplus, 0);
        reading->doubled_count += (uint64_t)MAX(surplus, 0);
    }
}

static void settle_oldest(struct clock_log *log, uint32_t count)
{
    struct clock_history *history = &log->history;

    read_clocks(log, &log->settled, 0, count);
    history->count -= count;
    memmove(history->at_ns, history->at_ns + count, history->count * sizeof *history->at_ns);
    memmove(history->is_echo, history->is_echo + count, history->count * sizeof *history->is_echo);
}

static void settle_all(struct clock_log *log)
{
    log->settled = log->reading;
    log->history.count = 0;
}

static void unmark_timer_echoes(struct clock_log *log)
{
    struct clock_history *history = &log->history;

    for (uint32_t i = 1; i < history->count; i++)
        if (history->is_echo[i] &&
            clock_timer_explains_echo(&log->timer, clock_interval_ns(history, i)))
            history->is_echo[i] = false;
    if (clock_timer_explains_echo(&log->timer, log->echo.delay_ns))
        log->echo = (struct clock_echo){0};
}

/* Returns whether earlier clocks have turned out to be echoes. */
static bool mark_echoes(struct clock_log *log)
{
    struct clock_history *history = &log->history;

    if (!log->echo.is_certain && history->count > 2 &&
        clock_timer_explains_echo(&log->timer, clock_interval_ns(history, history->count - 2)))
        return false;
    return clock_echo_tick(&log->echo, history);
}

void clock_log_add(struct clock_log *log, int64_t at_ns)
{
    struct clock_history *history = &log->history;

    if (history->count == CLOCK_HISTORY_SIZE)
        settle_oldest(log, CLOCK_HISTORY_SIZE / 8);
    history->at_ns[history->count] = at_ns;
    history->is_echo[history->count++] = false;

    const bool has_found_echoes = mark_echoes(log);
    const enum timer_news news = clock_timer_tick(&log->timer, history);

    if (news == TIMER_REVISED || (has_found_echoes && news == TIMER_UNCHANGED)) {
        unmark_timer_echoes(log);
        log->reading = log->settled;
        read_clocks(log, &log->reading, 0, history->count);
    } else {
        read_clocks(log, &log->reading, history->count - 1, history->count);
    }
    if (news == TIMER_ENDED)
        settle_all(log);
}

void clock_log_add_stepped(struct clock_log *log, int64_t at_ns)
{
    time_clock(&log->reading, at_ns);
    settle_all(log);
}

void clock_log_interrupt(struct clock_log *log)
{
    clock_loop_interrupt(&log->reading.loop);
    settle_all(log);
}

enum clock_rival clock_log_rival(const struct clock_log *log, double period_ns)
{
    if (log->echo.is_certain)
        return log->echo.delay_ns < BUNCHED_NS ? RIVAL_BUFFERS : RIVAL_NONE;
    if (log->timer.step_ns > period_ns / 3)
        return RIVAL_HIDDEN_FAULTS;
    return clock_echo_may_halve(period_ns) ? RIVAL_ECHOES : RIVAL_NONE;
}
