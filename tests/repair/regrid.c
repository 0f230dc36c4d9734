#include <math.h>

#include "support/checked.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/repairs.h"
#include "support/scratch.h"
#include "support/songs.h"
#include "support/suite.h"
#include "support/tunes.h"

static int compare_by_track(const void *first, const void *second)
{
    return ORDER_OF(((const struct note *)first)->offset, ((const struct note *)second)->offset);
}

static double seconds_at(const struct song *song, uint64_t tick)
{
    return ratio_approximate(song_seconds(song, tick));
}

static const struct song *moved_by(const struct song *song, const char *options)
{
    const struct song *fixed = &repair_of(song, options)->song;
    const struct note_list before = reference_heard_notes(song);
    const struct note_list after = reference_heard_notes(fixed);

    ck_assert_uint_eq(before.count, after.count);
    qsort(before.items, before.count, sizeof *before.items, compare_by_track);
    qsort(after.items, after.count, sizeof *after.items, compare_by_track);
    for (size_t i = 0; i < before.count; i++) {
        EXPECT(fabs(seconds_at(song, before.items[i].tick) -
                    seconds_at(fixed, after.items[i].tick)) <= 0.002);
        EXPECT(fabs(seconds_at(song, before.items[i].end_tick) -
                    seconds_at(fixed, after.items[i].end_tick)) <= 0.002);
    }
    return fixed;
}

static struct position at_seconds(const struct song *song, double seconds)
{
    return song_position(song, test_format("%.4fs", seconds));
}

static void expect_beat(const struct song *song, double seconds, unsigned beat)
{
    const struct position position = at_seconds(song, seconds + 0.004);

    ck_assert_uint_eq(position.beat, beat);
    ck_assert_double_lt(ratio_approximate(position.beat_tick) / song->layout.division, 0.03);
}

TEST_SEEDS(a_regrid_moves_no_note_and_puts_the_bar_lines_on_the_music, 16)
{
    const struct tune tune = {
        random_between(random, 3, 4),
        random_one_in(random, 4) ? 120 : 82 + (double)random_below(random, 3300) / 100.0, "1/4",
        (double)random_below(random, random_one_in(random, 2) ? 3000 : 300) / 1000.0};
    const struct song *fixed = moved_by(song_from(tune_source(random, tune)), "--regrid");
    const double bar_20_seconds = tune.lead_in_seconds + 20 * tune.beats * 60 / tune.qpm;

    ck_assert_uint_eq(checker_count_from(checked(fixed), SEVERITY_SUSPECT), 0);
    ck_assert_double_eq_tol(6e7 / at_seconds(fixed, 30).us_per_quarter, tune.qpm, 0.01);
    ck_assert_uint_eq(at_seconds(fixed, 30).signature.numerator, tune.beats);
    if (tune.qpm != 120)
        expect_beat(fixed, bar_20_seconds, 1);
    ck_assert(is_same_file(fixed, moved_by(fixed, "--regrid")));
}

static const struct {
    char *typed;
    uint32_t us_per_quarter;
} wishes[] = {{"", 458015}, {"65", 916031}, {"262", 229008}, {"100", 600000}, {"130.9", 458365}};

TEST_EACH(a_given_tempo_settles_the_octave_or_is_obeyed, wishes)
{
    const struct song *song =
        song_from(tune_source(&(struct random){2}, (struct tune){4, 131, "4/4", 1}));

    ck_assert_uint_eq(
        at_seconds(moved_by(song, test_format("--regrid=%s", row->typed)), 30).us_per_quarter,
        row->us_per_quarter);
}

TEST(a_regrid_of_the_meter_alone_keeps_the_tempo_map_and_every_tick)
{
    const struct song *song =
        song_from(test_format("%strack; 960 repeat 40 1440 tempo 400000..700000",
                              tune_source(&(struct random){3}, (struct tune){3, 120, "4/4"})));
    const struct song *fixed = moved_by(song, "--regrid");

    ck_assert_uint_eq(fixed->end_tick, song->end_tick);
    ck_assert_uint_eq(fixed->time.tempo.changes.count, song->time.tempo.changes.count);
    for (size_t i = 0; i < song->time.tempo.changes.count; i++) {
        ck_assert_uint_eq(fixed->time.tempo.changes.items[i].tick,
                          song->time.tempo.changes.items[i].tick);
        ck_assert_uint_eq(fixed->time.tempo.changes.items[i].us_per_quarter,
                          song->time.tempo.changes.items[i].us_per_quarter);
    }
    ck_assert_uint_eq(meter_map_signature(&fixed->time.meter, 0).numerator, 3);
}

/* Beats are found by the cured tempo, and the cure is for a tick of the input. */
TEST(a_tempo_is_cured_before_the_beats_are_moved)
{
    const char *tune = tune_source(&(struct random){2}, (struct tune){4, 131, "4/4", 0});
    const struct song *right = song_from(tune);
    const struct song *song = song_from(test_format("%strack; 19200 tempo 120", tune));
    const struct song *fixed = repaired(song, "--mend tempo-implausible,tempo-mismatch");

    ck_assert_double_eq_tol(seconds_at(fixed, fixed->last_note_end_tick),
                            seconds_at(right, right->last_note_end_tick), 0.002);
    ck_assert_uint_eq(at_seconds(fixed, 30).us_per_quarter, 458015);
}

TEST(a_free_performance_is_not_regridded_by_guess)
{
    const struct song *song =
        song_from(tune_source(&(struct random){1}, (struct tune){4, 100, .rubato = 0.06}));

    EXPECT_CONTAINS(refusal_of(song, "--regrid"), "too free");
}

static const char *const compound_meters[] = {"6/8", "9/8", "12/8"};

/* Each dotted beat has a chord and three eighths, and each bar a new bass. */
TEST_EACH(a_regrid_keeps_a_compound_signature_that_is_right, compound_meters)
{
    const unsigned eighths = (unsigned)strtoul(*row, NULL, 10);
    const struct song *fixed =
        moved_by(song_from(test_format(
                     "header 1 480; track; 0 tempo 500000; 0 signature %s; track;"
                     "0 repeat 24 %u note 1 36..42 80 %u; 0 repeat %u 909 note 2 C4 80 800;"
                     "0 repeat %u 303 note 3 72..74 80 200",
                     *row, 303 * eighths, 280 * eighths, 8 * eighths, 24 * eighths)),
                 "--regrid");

    ck_assert_uint_eq(at_seconds(fixed, 20).signature.numerator, eighths);
    expect_beat(fixed, 10 * eighths * 303 / 960.0, 1);
    expect_beat(fixed, (10 * eighths + 3) * 303 / 960.0, 4);
}

static const struct {
    struct tune tune;
    const char *meters;
} lost_changes[] = {
    {{4, 120, "4/4", .other_beats = 3, .other_bars = 16},
     "3/4 from bar 17, then 4/4 from bar 33\n"},
    {{4, 120, "4/4", .other_beats = 3, .other_bars = 9}, "3/4 from bar 17, then 4/4 from bar 26\n"},
    {{3, 120, "3/4", .other_beats = 4, .other_bars = 32}, "to 3/4, then 4/4 from bar 17\n"},
    {{4, 120, "4/4", .other_beats = 3, .other_bars = 1}, "3/4 from bar 17, then 4/4 from bar 18\n"},
};

TEST_EACH(a_lost_change_of_meter_is_put_back_and_no_tick_moves, lost_changes)
{
    const struct song *song =
        song_from(test_format("%strack; 7000 repeat 9 4000 tempo 400000..700000",
                              tune_source(&(struct random){4}, row->tune)));
    struct repair *repair = repair_of(song, "--regrid");

    EXPECT_CONTAINS(text_string(&repair->changes.lines), row->meters);
    EXPECT_LACKS(text_string(&repair->changes.lines), "tempo map");
    ck_assert_uint_eq(repair->song.end_tick, song->end_tick);
    ck_assert_uint_eq(checker_count_from(checked(&repair->song), SEVERITY_SUSPECT), 0);
}

static const char *labels(const char *text)
{
    return test_format("--beats %s", scratch_file("labels.txt", text, strlen(text)));
}

#define PLAYED "header 1 480; track; 0 repeat 30 317 note 1 C4 80 100"

TEST(labels_give_the_beats_the_pickup_and_each_bar)
{
    const struct song *fixed =
        moved_by(song_from(PLAYED), labels("1.0\n1.6 db\n2.3\n2.9\n3.4 db\n4.0\n4.7 1\n5.5\n"));

    expect_beat(fixed, 1.6, 1);
    expect_beat(fixed, 2.9, 3);
    expect_beat(fixed, 3.4, 1);
    expect_beat(fixed, 4.7, 1);
    expect_beat(fixed, 5.5, 2);
    ck_assert_uint_eq(at_seconds(fixed, 2).signature.numerator, 3);
    ck_assert_uint_eq(at_seconds(fixed, 4).signature.numerator, 2);
}

static const char *taps_every(double seconds, unsigned count, unsigned per_downbeat)
{
    struct text *times = test_text();

    for (unsigned i = 0; i < count; i++)
        text_format(times, "%.3f %s\n", i * seconds,
                    per_downbeat != 0 && i % per_downbeat == 0 ? "db" : "");
    return labels(text_string(times));
}

#define METER(signatures)                                                                          \
    "header 1 480; track; 0 tempo 500000; " signatures "; track; 0 repeat 88 240 note 1 C4 80 200"

static const struct {
    const char *source;
    double seconds;
    unsigned count;
    unsigned per_downbeat;
} own_beats[] = {
    {METER("0 signature 3/4; 11520 signature 5/4"), 0.5, 44},
    {METER("0 signature 3/4; 11520 signature 5/4"), 0.5, 10},
    {METER("0 signature 1/4; 480 signature 4/4"), 0.5, 44},
    {METER("0 signature 6/8"), 0.75, 30},
    {METER("0 signature 6/8"), 0.25, 88},
    {METER("0 signature 6/8"), 0.75, 30, 2},
    {METER("0 signature 6/8"), 0.25, 88, 6},
    {METER("0 signature 2/2"), 1, 22},
    {METER("0 signature 3/8"), 0.75, 30},
    {METER("0 signature 3/8"), 0.75, 30, 1},
    {METER("0 signature 6/4"), 1.5, 15},
    {METER("0 signature 6/4"), 1.5, 15, 2},
    {METER("0 signature 4/4; 7680 signature 6/8; 10560 signature 2/2"), 0.5, 9, 4},
    {METER("0 signature 6/8; 5760 signature 3/4; 11520 signature 2/2"), 0.75, 4},
    {METER("0 signature 2/2"), 0.5, 44},
};

TEST_EACH(taps_on_the_beats_of_the_file_change_nothing, own_beats)
{
    const struct song *song = song_from(row->source);

    ck_assert(is_same_file(
        song, repaired(song, taps_every(row->seconds, row->count, row->per_downbeat))));
}

TEST(taps_at_another_tempo_are_felt_beats_and_keep_each_signature)
{
    const struct song *fixed =
        moved_by(song_from(METER("0 signature 6/8; 11520 signature 3/4")), taps_every(0.7, 30, 0));

    ck_assert_uint_eq(at_seconds(fixed, 1).us_per_quarter, 466667);
    expect_beat(fixed, 0.7, 4);
    expect_beat(fixed, 18 * 0.7, 1);
    ck_assert_uint_eq(at_seconds(fixed, 17.5 * 0.7).signature.numerator, 6);
    ck_assert_uint_eq(at_seconds(fixed, 18.5 * 0.7).signature.numerator, 3);
    expect_beat(fixed, 20 * 0.7, 3);
}

TEST(one_late_tap_does_not_double_the_tempo)
{
    struct text *times = test_text();

    for (unsigned i = 0; i < 40; i++)
        text_format(times, "%.3f\n", 0.5 * i + (i == 20 ? 0.15 : 0));

    const struct song *fixed =
        moved_by(song_from(METER("0 signature 2/2")), labels(text_string(times)));

    ck_assert_uint_eq(at_seconds(fixed, 1).us_per_quarter, 500000);
}

TEST(a_signature_for_the_start_follows_the_lead_in_of_new_beats)
{
    const struct song *fixed = repaired(
        song_from(PLAYED), test_format("%s --signature start@3/4", labels("0.6\n1.2\n1.8\n")));

    expect_beat(fixed, 0.6, 1);
    expect_beat(fixed, 2.4, 1);
}

TEST(a_tapped_track_gives_the_beats)
{
    const struct song *fixed =
        moved_by(song_from(PLAYED "; track; 960 phrase 10 80 C2:600 C2:700 C2:500 C2:650 C2:600"),
                 "--beats track=2");

    expect_beat(fixed, 960 / 960.0, 1);
    expect_beat(fixed, 2260 / 960.0, 3);
    expect_beat(fixed, 3410 / 960.0, 1);
}

TEST_SEEDS(any_song_can_be_put_on_any_beats, 16)
{
    struct text *times = test_text();

    for (unsigned i = 0, ms = random_between(random, 0, 900); i < 20;
         i++, ms += random_between(random, 200, 1500))
        text_format(times, "%u.%03u %s\n", ms / 1000, ms % 1000,
                    random_one_in(random, 4) ? "db" : "");

    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct song *fixed = repaired(song, labels(text_string(times)));

    ck_assert_uint_eq(fixed->note_count, song->note_count);
    ck_assert_double_eq_tol(seconds_at(fixed, fixed->first_note_tick),
                            seconds_at(song, song->first_note_tick), 0.002);
}
