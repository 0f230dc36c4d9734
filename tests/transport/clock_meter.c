#include "transport/clock_meter.h"

#include <math.h>

#include "support/wire.h"

static void hear(struct clock_meter *meter, double ms, const char *hex)
{
    const struct wire_message message = message_from(hex);

    clock_meter_receive(meter, &message, (int64_t)(ms * MS));
}

static void expect_faults(struct clock_meter *meter, enum wire_fault only, uint64_t count)
{
    clock_meter_finish(meter);
    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++)
        EXPECT_THAT(meter->fault_counts[fault] == (fault == only ? count : 0), "%s: %d",
                    wire_faults[fault].code, (int)meter->fault_counts[fault]);
}

static double between(struct random *random, double low, double high)
{
    return low + (high - low) * (double)random_below(random, 1001) / 1000;
}

TEST_SEEDS(clocks_that_all_come_twice_are_counted_and_the_tempo_is_true, 40)
{
    const double period_ms = 2500 / between(random, 40, 240);
    const unsigned first_doubled = random_below(random, 2) * 50;
    const double delay_ms = between(random, 0, 3.8);
    struct clock_meter meter = {0};

    hear(&meter, 0, "FA");
    for (unsigned i = 0; i < 200; i++) {
        const double ms = 1 + i * period_ms + between(random, 0, 0.2);

        hear(&meter, ms, "F8");
        if (i >= first_doubled)
            hear(&meter, ms + delay_ms + between(random, 0, 0.2), "F8");
    }
    ck_assert_double_eq_tol((double)meter.log.reading.timed.sum_ns / meter.log.reading.timed.count /
                                MS,
                            period_ms, 0.01);
    ck_assert_double_eq_tol(meter.known_period_ns / MS, period_ms, 0.01);
    expect_faults(&meter, FAULT_DOUBLED_CLOCK, 200 - first_doubled);
}

TEST_SEEDS(a_jittery_clock_is_no_echo, 20)
{
    const double period_ms = 2500 / between(random, 40, 300);
    struct clock_meter meter = {0};

    for (unsigned i = 0; i < 2000; i++) {
        hear(&meter, i * period_ms + between(random, 0, 2), "F8");
        EXPECT(!meter.log.echo.is_certain);
    }
    expect_faults(&meter, FAULT_COUNT, 0);
}

struct sender {
    double qpm;
    double step_ms;   /* of its timer, or 0 */
    double jitter_ms; /* either way */
    double echo_ms;   /* or 0 */
    unsigned lost[4]; /* the numbers of clocks after the first */
};

/* Returns when the next clock is due. */
static double hear_sender(struct clock_meter *meter, struct random *random, struct sender sender,
                          double due_ms, unsigned clock_count)
{
    const unsigned *lost = sender.lost;
    double last_ms = 0;

    for (unsigned i = 0; i < clock_count; i++) {
        const double own_ms = due_ms + i * 2500 / sender.qpm;
        const double ms =
            between(random, -sender.jitter_ms, sender.jitter_ms) +
            (sender.step_ms > 0 ? ceil(own_ms / sender.step_ms) * sender.step_ms : own_ms);

        if (i > 0 && i == *lost) {
            lost++;
            continue;
        }
        last_ms = fmax(ms, last_ms);
        hear(meter, last_ms, "F8");
        if (sender.echo_ms > 0)
            hear(meter, ms + sender.echo_ms + between(random, -sender.jitter_ms, sender.jitter_ms),
                 "F8");
    }
    return due_ms + clock_count * 2500 / sender.qpm;
}

static void expect_final_qpm(const struct clock_meter *meter, double qpm)
{
    ck_assert_double_eq_tol(2500.0 * MS / meter->known_period_ns, qpm, qpm / 100);
}

static const struct sender timers[] = {
    {.qpm = 120, .step_ms = 15.625},
    {.qpm = 174, .step_ms = 512 / 48.0},
    {.qpm = 120, .step_ms = 2048 / 48.0},
    {.qpm = 120, .step_ms = 1024 / 48.0},
    {.qpm = 117, .step_ms = 1024 / 48.0},
    {.qpm = 234, .step_ms = 1024 / 48.0},
    {.qpm = 300, .step_ms = 256 / 48.0},
    {.qpm = 300, .step_ms = 45},
    {.qpm = 158, .step_ms = 15.625},
    {.qpm = 40, .step_ms = 20},
    {.qpm = 133, .step_ms = 1},
    {.qpm = 140, .step_ms = 10, .jitter_ms = 1},
    {.qpm = 220, .step_ms = 27, .jitter_ms = 0.5},
};

TEST_EACH(a_coarse_timer_is_jitter_and_no_fault, timers)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        struct random random = {seed};
        struct clock_meter meter = {0};

        hear(&meter, 0, "FA");
        hear_sender(&meter, &random, *row, between(&random, 0.1, 1), 1500);
        expect_final_qpm(&meter, row->qpm);
        ck_assert_double_eq_tol(meter.log.timer.step_ns / MS, row->step_ms, 0.01);

        const struct miss_tally *jitter = &meter.log.reading.loop.jitter;

        ck_assert_double_eq_tol(sqrt(jitter->squares_ns / (double)jitter->count) / MS,
                                row->step_ms / sqrt(12), row->step_ms / 7);
        expect_faults(&meter, FAULT_COUNT, 0);
    }
}

TEST_SEEDS(a_jump_under_a_coarse_timer_is_no_fault, 20)
{
    struct sender sender = {.qpm = 120, .step_ms = 15.625};
    struct clock_meter meter = {0};
    const double due_ms = hear_sender(&meter, random, sender, 0, 200);

    sender.qpm = between(random, 40, 300);
    hear_sender(&meter, random, sender, due_ms, 300);
    expect_final_qpm(&meter, sender.qpm);
    expect_faults(&meter, FAULT_COUNT, 0);
}

TEST_SEEDS(a_jump_to_the_edge_of_regular_is_no_fault, 20)
{
    struct sender sender = {.qpm = 200, .jitter_ms = 1};
    struct clock_meter meter = {0};
    const double due_ms = hear_sender(&meter, random, sender, 1, 200);

    sender.qpm = between(random, 135, 150);
    hear_sender(&meter, random, sender, due_ms, 100);
    expect_final_qpm(&meter, sender.qpm);
    expect_faults(&meter, FAULT_COUNT, 0);
}

static const struct sender losers[] = {
    {.qpm = 120, .lost = {50, 130, 400}},
    {.qpm = 120, .lost = {40, 80, 120}}, /* a timer would have gone on */
    {.qpm = 120, .step_ms = 5, .lost = {50, 130, 400}},
    {.qpm = 70, .step_ms = 15.625, .lost = {130, 131, 400}},
};

TEST_EACH(losses_that_no_timer_explains_are_counted, losers)
{
    struct clock_meter meter = {0};

    hear_sender(&meter, &(struct random){0}, *row, 0, 480);
    expect_final_qpm(&meter, row->qpm);
    expect_faults(&meter, FAULT_LOST_CLOCK, 3);
}

static const struct sender echoers[] = {
    {.qpm = 300, .echo_ms = 4},
    {.qpm = 300, .echo_ms = 3, .jitter_ms = 1},
    {.qpm = 240, .echo_ms = 4, .jitter_ms = 1},
    {.qpm = 140, .echo_ms = 4, .jitter_ms = 1},
    {.qpm = 120, .echo_ms = 2, .step_ms = 512 / 48.0},
};

TEST_EACH(echoes_are_counted_at_a_fast_tempo_and_under_a_timer, echoers)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        struct clock_meter meter = {0};

        hear_sender(&meter, &(struct random){seed}, *row, 1, 240);
        expect_final_qpm(&meter, row->qpm);
        expect_faults(&meter, FAULT_DOUBLED_CLOCK, 240);
    }
}

TEST_SEEDS(a_very_fast_clock_is_no_echo_but_might_be, 20)
{
    const struct sender sender = {.qpm = between(random, 480, 620),
                                  .jitter_ms = between(random, 0, 0.5)};
    struct clock_meter meter = {0};

    hear_sender(&meter, random, sender, 1, 600);
    ck_assert_int_eq(clock_log_rival(&meter.log, meter.known_period_ns), RIVAL_ECHOES);
    expect_faults(&meter, FAULT_COUNT, 0);
}

static const struct {
    const char *start;
    double wait_ms; /* the period is 20 */
    bool clock_runs;
    bool plays_at_once;
    uint64_t faults;
} lead_ins[] = {
    {"FA", 20, false, false, 1}, {"FB", 21, false, false, 1}, {"FA", 1, false, true, 0},
    {"FA", 90, false, false, 0}, {"FA", 19, true, false, 0},  {"FA", 19, true, true, 1},
};

TEST_EACH(a_first_clock_a_period_late_is_a_fault, lead_ins)
{
    struct clock_meter meter = {0};

    for (int i = 0; i < 5 && row->clock_runs; i++)
        hear(&meter, 19 + i * 20, "F8");
    hear(&meter, 100, row->start);
    if (row->plays_at_once)
        hear(&meter, 100, "90 3C 40");
    for (int i = 0; i < 30; i++)
        hear(&meter, 100 + row->wait_ms + i * 20, "F8");
    expect_faults(&meter, FAULT_LATE_FIRST_CLOCK, row->faults);
}

/* A torn run reads the time anew for each piece. */
static void hear_runs(struct clock_meter *meter, double ms, struct timecode first, bool is_torn)
{
    for (int i = 0; i < 10 * MTC_PIECES; i++) {
        const int128 frame = timecode_frame(first) + (is_torn ? i / 4 : i / MTC_PIECES * 2);
        const struct timecode time = timecode_of_frame(frame, first.rate);
        const int fields[] = {time.frames, time.seconds, time.minutes,
                              (int)(time.rate << 5 | time.hours % 24)};

        hear(meter, ms + i * 10,
             test_format("F1 %d%X", i % MTC_PIECES, fields[i % MTC_PIECES / 2] >> i % 2 * 4 & 15));
    }
}

static const struct {
    struct timecode first;
    bool is_torn;
    uint64_t jumps;
} runs[] = {
    {{0, 0, 59, 20, FRAME_RATE_25}, true, 1},
    {{0, 0, 59, 20, FRAME_RATE_25}, false, 0},
    {{0, 0, 59, 20, FRAME_RATE_29_97}, false, 0},
    {{23, 59, 59, 20, FRAME_RATE_24}, false, 0},
};

TEST_EACH(time_code_torn_across_a_minute_jumps_once, runs)
{
    struct clock_meter meter = {0};

    hear_runs(&meter, 0, row->first, row->is_torn);
    expect_faults(&meter, FAULT_TIMECODE_JUMP, row->jumps);
}

TEST(time_code_may_move_after_a_pause_or_a_full_frame)
{
    const struct timecode first = {1, 0, 0, 0, FRAME_RATE_25};
    struct clock_meter meter = {0};

    hear_runs(&meter, 0, first, false);
    hear_runs(&meter, 2000, first, false);
    hear(&meter, 2795, "F0 7F 7F 01 01 21 00 00 00 F7");
    hear_runs(&meter, 2800, first, false);
    ck_assert_uint_eq(meter.fault_counts[FAULT_TIMECODE_JUMP], 0);
    hear_runs(&meter, 3600, first, false);
    expect_faults(&meter, FAULT_TIMECODE_JUMP, 1);
}

TEST(what_this_computer_missed_is_no_fault_of_the_leader)
{
    struct wire_parser parser = {0};
    struct clock_meter meter = {0};
    struct wire_message message;

    for (int i = 0; i < 60; i++) {
        const uint8_t clock = STATUS_CLOCK;
        const uint8_t *next = &clock;

        if (i >= 20 && i < 30)
            wire_parser_skip_gap(&parser);
        else if (wire_parse(&parser, &next, &clock + 1, &message))
            clock_meter_receive(&meter, &message, i * 20 * MS);
    }
    ck_assert_int_eq(meter.log.reading.timed.sum_ns, (int64_t)48 * 20 * MS);
    expect_faults(&meter, FAULT_COUNT, 0);
}
