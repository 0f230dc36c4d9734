#include "transport/clock_loop.h"

#include <math.h>

#include "support/wire.h"

struct leader_model {
    struct clock_loop loop;
    struct random *random;
    double jitter_ns;
    double ideal_ns;
    int64_t lost;
    int64_t doubled;
};

static double period_ns(double qpm)
{
    return 60e9 / 24 / qpm;
}

static void tick_at(struct leader_model *model, double at_ns)
{
    const int64_t surplus = clock_loop_tick(&model->loop, llround(at_ns));

    model->lost += MAX(-surplus, 0);
    model->doubled += MAX(surplus, 0);
}

static void run_at(struct leader_model *model, double qpm, unsigned clocks)
{
    for (unsigned i = 0; i < clocks; i++) {
        const double part = model->random ? random_between(model->random, 0, 2000) / 1000.0 - 1 : 0;

        model->ideal_ns += period_ns(qpm);
        tick_at(model, model->ideal_ns + part * model->jitter_ns);
    }
}

static void expect_qpm(const struct leader_model *model, double qpm, double within)
{
    const double smoothed = period_ns(1) / model->loop.period_ns;

    EXPECT_THAT(fabs(smoothed - qpm) <= within, "%f is not %f", smoothed, qpm);
}

TEST_SEEDS(jitter_averages_out_and_is_measured, 20)
{
    struct leader_model model = {.random = random, .jitter_ns = MS};

    run_at(&model, 120, 4 * 96);
    for (int i = 0; i < 2000; i++) {
        expect_qpm(&model, 120, 0.05);
        run_at(&model, 120, 1);
    }
    ck_assert_double_eq_tol(sqrt(model.loop.jitter.squares_ns / (double)model.loop.jitter.count),
                            MS / sqrt(3), 0.06 * MS);
    EXPECT(model.lost == 0 && model.doubled == 0);
}

static const double jumps[] = {30, 40, 60, 80, 100, 118, 119.5, 121, 122, 126, 140, 180, 240, 300};

TEST_EACH(two_beats_after_a_jump_it_is_within_one_percent, jumps)
{
    for (uint64_t seed = 0; seed < 100; seed++) {
        struct leader_model model = {.random = &(struct random){seed}, .jitter_ns = MS};

        run_at(&model, 120, 4 * 96);
        run_at(&model, *row, 48);
        expect_qpm(&model, *row, *row / 100);
        EXPECT(model.lost == 0 && model.doubled == 0);
    }
}

TEST_EACH(a_jump_in_a_clean_clock_is_not_jitter, jumps)
{
    struct leader_model model = {0};

    run_at(&model, 120, 96);
    run_at(&model, *row, 24);
    expect_qpm(&model, *row, 0.02);
    EXPECT_THAT(model.loop.jitter.worst_ns < 0.1 * MS, "%f", model.loop.jitter.worst_ns);
}

TEST(it_keeps_up_with_an_accelerando)
{
    struct leader_model model = {0};

    run_at(&model, 100, 96);
    for (int i = 1; i <= 400; i++) {
        run_at(&model, 100 + i / 10.0, 1);
        expect_qpm(&model, 100 + i / 10.0, 1.2);
    }
}

TEST_SEEDS(lost_and_doubled_clocks_are_counted_and_leave_the_tempo_alone, 10)
{
    struct leader_model model = {.random = random, .jitter_ns = MS};

    run_at(&model, 120, 400);
    model.ideal_ns += 3 * period_ns(120);
    run_at(&model, 120, 10);
    tick_at(&model, (double)model.loop.last_ns);
    run_at(&model, 120, 10);
    tick_at(&model, model.ideal_ns + period_ns(120) / 2);
    run_at(&model, 120, 3);
    ck_assert_int_eq(model.lost, 3);
    ck_assert_int_eq(model.doubled, 2);
    expect_qpm(&model, 120, 0.05);
}

static const unsigned stalls[] = {1, 2, 5, 60};

TEST_EACH(clocks_that_come_late_in_a_burst_are_only_late, stalls)
{
    struct leader_model model = {0};

    run_at(&model, 120, 100);
    model.ideal_ns += *row * period_ns(120);
    for (unsigned i = 0; i < *row; i++)
        tick_at(&model, model.ideal_ns + 0.7 * period_ns(120));
    run_at(&model, 120, 10);
    EXPECT(model.lost == 0 && model.doubled == 0);
    expect_qpm(&model, 120, 0.01);
    ck_assert_double_eq_tol(model.loop.jitter.worst_ns, (*row - 0.3) * period_ns(120), 1000);
}

TEST(clocks_all_at_once_have_no_tempo)
{
    struct leader_model model = {0};

    for (int i = 0; i < 100; i++)
        tick_at(&model, 5e9);
    EXPECT(model.loop.period_ns == 0 && model.doubled == 0);
}
