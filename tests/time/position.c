#include "support/numbers.h"
#include "support/random_song.h"
#include "support/songs.h"
#include "time/grid.h"

TEST(worked_a_tempo_change_between_beats)
{
    const struct position position = song_position(song_fixture("worked-example"), "tick=400");

    EXPECT_RATIO(position_clock(&position), ratio_whole(100));
    ck_assert_int_eq(position_spp(&position), 16);
    ck_assert_str_eq(bar_beat_of(position), "2:1:16");
    EXPECT_RATIO(position.seconds, ratio_of(5, 2));
}

TEST(worked_the_end_in_six_eight)
{
    const struct position position = song_position(song_fixture("worked-example"), "tick=1152");

    EXPECT_RATIO(position_clock(&position), ratio_whole(288));
    ck_assert_int_eq(position_spp(&position), 48);
    ck_assert_str_eq(bar_beat_of(position), "4:3:0");
    ck_assert_str_eq(decimal_of(position.seconds), "6.641998");
    EXPECT_RATIO(quarters_per_minute(position.us_per_quarter), ratio_whole(150));
    EXPECT_RATIO(beats_per_minute(position.us_per_quarter, position.signature), ratio_whole(300));
}

TEST(worked_a_clock_between_ticks)
{
    const struct position position = song_position(song_from("header 0 100; track"), "clock=1");

    ck_assert_str_eq(decimal_of(position.tick), "4.166667");
    ck_assert_str_eq(decimal_of(position.seconds), "0.020833");
}

TEST(worked_the_longest_delta_at_the_slowest_tempo)
{
    const struct song *song = song_from("header 0 1; track; 0 tempo 16777215; 268435455 end");

    ck_assert_str_eq(decimal_of(song_end(song).seconds), "4503599342.157825");
}

TEST(worked_25_frames_a_second)
{
    const struct song *song = song_from("header 0 smpte 25 40; track; 0 tempo 600000");
    const struct position position = song_position(song, "tick=1500");

    EXPECT_RATIO(position.seconds, ratio_of(3, 2));
    EXPECT_RATIO(position.quarter, ratio_of(5, 2));
    EXPECT_RATIO(position_clock(&position), ratio_whole(60));
}

TEST(worked_drop_frame)
{
    const struct song *song = song_from("header 0 smpte 29 80; track");
    const struct position position = song_position(song, "tick=144000");

    ck_assert_str_eq(decimal_of(position.seconds), "60.06");
    ck_assert_str_eq(label_of(position_timecode(&song->time, &position)), "00:01:00;02");
}

static void expect_same_moment(struct position actual, struct position expected)
{
    EXPECT_RATIO(actual.tick, expected.tick);
    EXPECT_RATIO(actual.quarter, expected.quarter);
    EXPECT_RATIO(actual.seconds, expected.seconds);
    EXPECT_RATIO(actual.beat_tick, expected.beat_tick);
    EXPECT(actual.bar == expected.bar && actual.beat == expected.beat);
    EXPECT(actual.us_per_quarter == expected.us_per_quarter);
    EXPECT(signature_same_meter(actual.signature, expected.signature));
}

TEST_SEEDS(a_tick_comes_back_from_every_unit, 30)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));
    const struct time_map *time = &song->time;

    for (int i = 0; i < 40; i++) {
        const struct position start =
            position_at_tick(time, random_below(random, song->end_tick + 500));

        expect_same_moment(position_at_seconds(time, start.seconds), start);
        expect_same_moment(position_at_quarter(time, start.quarter), start);
        expect_same_moment(position_at_clock(time, position_clock(&start)), start);
    }
}

TEST_SEEDS(a_position_keeps_the_unit_it_was_asked_in, 30)
{
    const struct song *song = song_from(random_song_source(random, (struct song_shape){0}));

    for (int i = 0; i < 20; i++) {
        const unsigned count = random_between(random, 1, 2000);
        const struct position clock = song_position(song, test_format("clock=%u", count));
        const struct position spp = song_position(song, test_format("spp=%u", count));
        const struct position sample = song_position(song, test_format("sample=%u", count * 997));
        const struct position bar = song_position(song, test_format("bar=%u", count % 60 + 1));
        const char *label = label_of(timecode_of_frame(count, song->time.frame_rate));
        const struct position frame = song_position(song, test_format("timecode=%s", label));

        EXPECT_RATIO(position_clock(&clock), ratio_whole(count));
        EXPECT(position_spp(&spp) == count);
        EXPECT(position_sample(&song->time, &sample) == count * 997);
        EXPECT(bar.bar == count % 60 + 1 && position_is_on_bar_line(&bar));
        EXPECT(strcmp(label_of(position_timecode(&song->time, &frame)), label) == 0);
    }
}

/* With this many tempos the quarters are rounded, which must not move a bar line off its tick. */
TEST_SEEDS(under_smpte_division_a_new_meter_begins_exactly_at_its_tick, 4)
{
    const struct song *song =
        song_from(random_song_source(random, (struct song_shape){"smpte 29 80", 2, 1000}));
    const struct meter_map *meter = &song->time.meter;

    ck_assert_uint_gt(meter->changes.count, 20);
    for (size_t i = 0; i < meter->changes.count; i++) {
        const struct position change = position_at_tick(&song->time, meter->changes.items[i].tick);

        EXPECT(position_is_on_bar_line(&change));
        expect_same_moment(grid_line(&song->time, GRID_BAR, change.bar - 1), change);
    }
}
