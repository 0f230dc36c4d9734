#include "support/numbers.h"
#include "support/random_song.h"
#include "support/reference.h"
#include "support/songs.h"

static const struct {
    const char *tracks;
    const char *seconds_at_192;
} rules[] = {
    {"track", "1"},
    {"track; 96 tempo 1000000", "1.5"},
    {"track; track; 96 tempo 1000000", "1.5"},
    {"track; 0 tempo 1000000; 0 tempo 250000", "0.5"},
    {"track; 0 tempo 1000000; track; 0 tempo 250000", "0.5"},
    {"track; 0 tempo 1000000; 0 tempo 0", "2"},
    {"track; 0 tempo 1000000; 96 hex FF 51 02 07 A1", "2"},
    {"track; 0 hex FF 51 04 0F 42 40 55", "2"},
    {"track; 0 signature 6/8 click=36", "1"},
};

TEST_EACH(the_last_usable_tempo_at_a_tick_wins_in_any_track, rules)
{
    const struct song *song = song_from(test_format("header 1 96; %s", row->tracks));

    ck_assert_str_eq(decimal_of(song_seconds(song, 192)), row->seconds_at_192);
}

TEST_SEEDS(seconds_are_the_sum_over_tempo_segments, 10)
{
    const unsigned division = random_between(random, 1, 32767);
    const struct song *song = song_from(
        random_song_source(random, (struct song_shape){test_format("%u", division), 3, 1000}));
    const struct event_list events = reference_events(song);
    int128 tick_microseconds = 0;
    uint32_t us_per_quarter = 500000;

    for (size_t i = 0; i < events.count; i++) {
        const struct event *event = &events.items[i];

        tick_microseconds += (int128)(event->tick - (i > 0 ? event[-1].tick : 0)) * us_per_quarter;
        EXPECT_RATIO(song_seconds(song, event->tick),
                     ratio_of(tick_microseconds, (int128)division * 1000000));
        if (event->type == EVENT_TEMPO)
            us_per_quarter = event->data[0] << 16 | event->data[1] << 8 | event->data[2];
    }
}

TEST(under_smpte_division_tempo_bends_quarters_and_not_seconds)
{
    const struct song *song = song_from("header 0 smpte 25 40; track; 1000 tempo 250000");
    const struct position position = position_at_tick(&song->time, 2000);

    EXPECT_RATIO(position.seconds, ratio_whole(2));
    EXPECT_RATIO(position.quarter, ratio_whole(2 + 4));
}

TEST(a_range_takes_in_both_its_ends)
{
    const struct tempo_map *map = &song_fixture("worked-example")->time.tempo;

    ck_assert_uint_eq(tempo_map_range(map, 0, 399).slowest_us, 600000);
    ck_assert_uint_eq(tempo_map_range(map, 0, 400).slowest_us, 663130);
    ck_assert_uint_eq(tempo_map_range(map, 767, 768).slowest_us, 663130);
    ck_assert_uint_eq(tempo_map_range(map, 767, 768).fastest_us, 400000);
}
