#include "transport/clock_meter.h"

#include <math.h>

const struct wire_fault_kind wire_faults[FAULT_COUNT] = {
    [FAULT_POSITION_WHILE_RUNNING] = {"song-position-while-running",
                                      "Song Position while running, with no Stop"},
    [FAULT_NO_CLOCK] = {"no-clock-after-start", "no clock after Start or Continue"},
    [FAULT_LOST_CLOCK] = {"lost-clock", "a clock was lost"},
    [FAULT_DOUBLED_CLOCK] = {"doubled-clock", "a clock was doubled"},
    [FAULT_BROKEN_TIMECODE] = {"broken-timecode", "time code out of order or out of range"},
};

static void take_clock(struct clock_meter *meter, int64_t at_ns)
{
    const bool is_timed = meter->loop.has_clock;
    const int64_t surplus = clock_loop_tick(&meter->loop, at_ns);

    meter->clock_count++;
    meter->position += meter->is_running;
    meter->awaits_clock_after = 0;
    meter->timed_count += is_timed;
    meter->timed_ns += (int64_t)meter->loop.interval_ns;
    if (meter->loop.period_ns > 0)
        meter->known_period_ns = meter->loop.period_ns;
    if (!meter->is_stepped)
        meter->fault_counts[surplus > 0 ? FAULT_DOUBLED_CLOCK : FAULT_LOST_CLOCK] +=
            (uint64_t)llabs(surplus);
}

/* Leaders that locate send Continue and think better of it, so only a Start in vain is a fault. */
static void stop(struct clock_meter *meter)
{
    meter->fault_counts[FAULT_NO_CLOCK] += meter->awaits_clock_after == STATUS_START;
    meter->awaits_clock_after = 0;
    meter->is_running = false;
    clock_loop_interrupt(&meter->loop);
}

static void run(struct clock_meter *meter, uint8_t status, int64_t at_ns)
{
    meter->is_running = true;
    meter->awaits_clock_after = meter->is_stepped ? 0 : status;
    meter->awaited_until_ns = at_ns + CLOCK_PATIENCE_NS;
    clock_loop_interrupt(&meter->loop);
}

static bool take_timecode(struct clock_meter *meter, const struct wire_message *message)
{
    const enum mtc_news news = mtc_read(&meter->timecode, message);

    meter->fault_counts[FAULT_BROKEN_TIMECODE] += news == MTC_BROKEN;
    return news == MTC_TIME;
}

bool clock_meter_receive(struct clock_meter *meter, const struct wire_message *message,
                         int64_t at_ns)
{
    const uint8_t *bytes = message->bytes;

    clock_meter_advance(meter, at_ns);
    switch (bytes[0]) {
    case STATUS_CLOCK:
        take_clock(meter, at_ns);
        return true;
    case STATUS_START:
        meter->position = 0;
        run(meter, STATUS_START, at_ns);
        return true;
    case STATUS_CONTINUE:
        if (!meter->is_running)
            run(meter, STATUS_CONTINUE, at_ns);
        return true;
    case STATUS_STOP:
        stop(meter);
        return true;
    case STATUS_SONG_POSITION:
        meter->fault_counts[FAULT_POSITION_WHILE_RUNNING] += meter->is_running;
        meter->position = (uint64_t)(bytes[2] << 7 | bytes[1]) * CLOCKS_PER_SONG_POSITION;
        stop(meter);
        return true;
    default:
        return take_timecode(meter, message);
    }
}

int64_t clock_meter_deadline_ns(const struct clock_meter *meter)
{
    return meter->awaits_clock_after ? meter->awaited_until_ns : INT64_MAX;
}

void clock_meter_advance(struct clock_meter *meter, int64_t now_ns)
{
    if (!meter->awaits_clock_after || now_ns < meter->awaited_until_ns)
        return;
    meter->fault_counts[FAULT_NO_CLOCK]++;
    meter->awaits_clock_after = 0;
}

void clock_meter_finish(struct clock_meter *meter)
{
    stop(meter);
}

double clock_meter_period_ns(const struct clock_meter *meter, enum estimate estimate)
{
    return estimate == ESTIMATE_RAW ? meter->loop.interval_ns : meter->loop.period_ns;
}

static struct ratio milliseconds(double ns)
{
    return ratio_of(llround(ns), NANOSECONDS_PER_SECOND / 1000);
}

struct ratio clock_meter_jitter_ms(const struct clock_meter *meter)
{
    const struct miss_tally *jitter = &meter->loop.jitter;

    return milliseconds(sqrt(jitter->squares_ns / (double)MAX(jitter->count, 1)));
}

struct ratio clock_meter_worst_jitter_ms(const struct clock_meter *meter)
{
    return milliseconds(meter->loop.jitter.worst_ns);
}

struct ratio clock_period_qpm(double period_ns)
{
    const int128 period_ps = (int128)fmax(round(period_ns * 1000), 1);

    return ratio_of((int128)60 * NANOSECONDS_PER_SECOND * 1000, period_ps * CLOCKS_PER_QUARTER);
}
