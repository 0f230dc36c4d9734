#include "support/numbers.h"
#include "support/songs.h"

static const struct {
    unsigned division;
    const char *events;
    uint64_t tick;
    const char *bar_beat;
} rules[] = {
    {96, "", 383, "1:4:95"},
    {96, "", 384, "2:1:0"},
    {96, "0 signature 6/8", 287, "1:6:47"},
    {96, "0 signature 2/2", 200, "1:2:8"},
    {96, "0 signature 1/4; 96 signature 4/4", 480, "3:1:0"},
    {96, "1 signature 3/4", 1, "2:1:0"},
    {96, "100 signature 4/4", 384, "2:1:0"},
    {96, "100 signature 4/4 click=12", 384, "2:1:0"},
    {96, "100 signature 2/2", 384, "2:2:92"},
    {96, "100 signature 3/4; 100 signature 4/4", 384, "2:1:0"},
    {96, "0 signature 3/4; track; 0 signature 5/4", 384, "1:5:0"},
    {96, "0 signature 3/4; 0 signature 0/4", 288, "2:1:0"},
    {96, "0 hex FF 58 04 03 08 18 08", 288, "1:4:0"},
    {96, "0 hex FF 58 01 03", 288, "1:4:0"},
    {96, "0 hex FF 58 02 03 02", 288, "2:1:0"},
    {96, "0 hex FF 58 05 03 02 18 10 00", 288, "2:1:0"},
    {1, "0 signature 3/8", 2, "2:2:0"},
    {100, "0 signature 3/32", 40, "2:1:2.5"},
    {1, "0 signature 255/128", 8, "2:2:0"},
};

TEST_EACH(bars_follow_the_signatures_in_force, rules)
{
    const struct song *song =
        song_from(test_format("header 1 %u; track; %s", row->division, row->events));

    ck_assert_str_eq(bar_beat_of(position_at_tick(&song->time, row->tick)), row->bar_beat);
}

TEST(a_bar_cut_short_still_counts)
{
    const struct song *song = song_from("header 0 480; track; 0 signature 4/4; 2400 signature 3/4");

    ck_assert_str_eq(bar_beat_of(position_at_tick(&song->time, 2400)), "3:1:0");
    EXPECT_RATIO(meter_map_bar_start(&song->time.meter, 1), ratio_whole(4));
    EXPECT_RATIO(meter_map_bar_start(&song->time.meter, 2), ratio_whole(5));
}

TEST(a_new_click_takes_effect_without_a_new_bar)
{
    const struct song *song =
        song_from("header 0 96; track; 0 signature 6/8; 48 signature 6/8 click=36");
    const struct position position = position_at_tick(&song->time, 48);

    ck_assert_str_eq(bar_beat_of(position), "1:2:0");
    EXPECT_RATIO(clicks_per_minute(500000, position.signature), ratio_whole(80));
    EXPECT_RATIO(beats_per_minute(500000, position.signature), ratio_whole(240));
}
