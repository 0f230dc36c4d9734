#include "transport/clock_meter.h"

#include <math.h>

#include "base/array.h"

const struct wire_fault_kind wire_faults[FAULT_COUNT] = {
    [FAULT_POSITION_WHILE_RUNNING] = {"song-position-while-running",
                                      "Song Position while running, with no Stop"},
    [FAULT_NO_CLOCK] = {"no-clock-after-start", "no clock after Start or Continue"},
    [FAULT_LOST_CLOCK] = {"lost-clock", "a clock was lost"},
    [FAULT_DOUBLED_CLOCK] = {"doubled-clock", "a clock was doubled"},
    [FAULT_BROKEN_TIMECODE] = {"broken-timecode", "time code out of order or out of range"},
    [FAULT_LATE_FIRST_CLOCK] = {"late-first-clock",
                                "the first clock came a period late, so followers trail"},
    [FAULT_TIMECODE_JUMP] = {"timecode-jump", "time code jumped, with no full frame"},
};

enum {
    LEAD_IN_CLOCKS = 12, /* enough to know the period, even if each comes twice */
    FEWEST_LEAD_IN_CLOCKS = 3,
    PROMPT_CLOCK_NS = 3000000
};

/* A timer may hold a prompt clock until its next step. */
static bool is_prompt(const struct clock_meter *meter)
{
    return (double)meter->lead_in.wait_ns <= PROMPT_CLOCK_NS + meter->log.timer.step_ns;
}

/* A leader whose clock never stops may send Start at any time before the clock that it means. It is
 * at fault only if it does not wait for that clock itself. */
static void judge_lead_in(struct clock_meter *meter)
{
    struct clock_lead_in *lead_in = &meter->lead_in;
    const double wait_ns = (double)lead_in->wait_ns;
    const double period_ns = meter->log.reading.loop.period_ns;

    if (lead_in->is_watched && lead_in->clock_count >= FEWEST_LEAD_IN_CLOCKS &&
        (!lead_in->clock_ran_before || lead_in->has_early_note) && !is_prompt(meter) &&
        wait_ns > 0.75 * period_ns && wait_ns < 1.5 * period_ns) {
        meter->fault_counts[FAULT_LATE_FIRST_CLOCK]++;
        lead_in->is_accused = true;
    }
    lead_in->is_watched = false;
}

static void follow_lead_in(struct clock_meter *meter, int64_t at_ns)
{
    struct clock_lead_in *lead_in = &meter->lead_in;

    if (lead_in->is_accused && is_prompt(meter)) {
        meter->fault_counts[FAULT_LATE_FIRST_CLOCK]--;
        lead_in->is_accused = false;
    }
    if (!lead_in->is_watched)
        return;
    if (lead_in->clock_count++ == 0)
        lead_in->wait_ns = at_ns - lead_in->start_ns;
    if (lead_in->clock_count == LEAD_IN_CLOCKS)
        judge_lead_in(meter);
}

static void take_clock(struct clock_meter *meter, int64_t at_ns)
{
    if (meter->is_stepped)
        clock_log_add_stepped(&meter->log, at_ns);
    else
        clock_log_add(&meter->log, at_ns);
    meter->fault_counts[FAULT_LOST_CLOCK] = meter->log.reading.lost_count;
    meter->fault_counts[FAULT_DOUBLED_CLOCK] = meter->log.reading.doubled_count;
    meter->clock_count++;
    meter->position += meter->is_running;
    meter->awaits_clock_after = 0;
    if (meter->log.reading.loop.period_ns > 0)
        meter->known_period_ns = meter->log.reading.loop.period_ns;
    follow_lead_in(meter, at_ns);
}

static void interrupt(struct clock_meter *meter)
{
    judge_lead_in(meter);
    clock_log_interrupt(&meter->log);
    mtc_expect_any_time(&meter->timecode);
}

/* Leaders that locate send Continue and think better of it, so only a Start in vain is a fault. */
static void stop(struct clock_meter *meter)
{
    meter->fault_counts[FAULT_NO_CLOCK] += meter->awaits_clock_after == STATUS_START;
    meter->awaits_clock_after = 0;
    meter->is_running = false;
    interrupt(meter);
}

static void run(struct clock_meter *meter, uint8_t status, int64_t at_ns)
{
    const bool clock_runs = !meter->is_running && meter->log.reading.loop.has_clock &&
                            at_ns - meter->log.reading.loop.last_ns < CLOCK_PATIENCE_NS;

    meter->is_running = true;
    meter->awaits_clock_after = meter->is_stepped ? 0 : status;
    meter->awaited_until_ns = at_ns + CLOCK_PATIENCE_NS;
    interrupt(meter);
    meter->lead_in = (struct clock_lead_in){
        .is_watched = !meter->is_stepped, .start_ns = at_ns, .clock_ran_before = clock_runs};
}

/* After a pause, time code may go on from anywhere. */
static bool take_timecode(struct clock_meter *meter, const struct wire_message *message,
                          int64_t at_ns)
{
    if (message->bytes[0] == STATUS_QUARTER_FRAME) {
        if (at_ns - meter->quarter_frame_ns > CLOCK_PATIENCE_NS)
            mtc_expect_any_time(&meter->timecode);
        meter->quarter_frame_ns = at_ns;
    }

    const enum mtc_news news = mtc_read(&meter->timecode, message);

    meter->fault_counts[FAULT_BROKEN_TIMECODE] += news == MTC_BROKEN;
    meter->fault_counts[FAULT_TIMECODE_JUMP] += news == MTC_JUMP;
    return news == MTC_TIME || news == MTC_JUMP;
}

/* The leader is not to blame for what this computer did not hear. */
static void skip_gap(struct clock_meter *meter)
{
    meter->lead_in.is_watched = false;
    meter->awaits_clock_after = 0;
    meter->timecode.is_in_step = false;
    interrupt(meter);
}

bool clock_meter_receive(struct clock_meter *meter, const struct wire_message *message,
                         int64_t at_ns)
{
    const uint8_t *bytes = message->bytes;

    if (message->follows_gap)
        skip_gap(meter);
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
        meter->lead_in.has_early_note |=
            meter->lead_in.clock_count == 0 && (bytes[0] & 0xF0) == STATUS_NOTE_ON && bytes[2] != 0;
        return take_timecode(meter, message, at_ns);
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
    return estimate == ESTIMATE_RAW ? meter->log.reading.loop.interval_ns
                                    : meter->log.reading.loop.period_ns;
}

static struct ratio milliseconds(double ns)
{
    return ratio_of(llround(ns), NANOSECONDS_PER_SECOND / 1000);
}

struct ratio clock_meter_jitter_ms(const struct clock_meter *meter)
{
    const struct miss_tally *jitter = &meter->log.reading.loop.jitter;

    return milliseconds(sqrt(jitter->squares_ns / (double)MAX(jitter->count, 1)));
}

struct ratio clock_meter_worst_jitter_ms(const struct clock_meter *meter)
{
    return milliseconds(meter->log.reading.loop.jitter.worst_ns);
}

struct ratio clock_period_qpm(double period_ns)
{
    const int128 period_ps = (int128)fmax(round(period_ns * 1000), 1);

    return ratio_of((int128)60 * NANOSECONDS_PER_SECOND * 1000, period_ps * CLOCKS_PER_QUARTER);
}
