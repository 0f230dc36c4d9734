#include "common/signals.h"
#include "support/scratch.h"
#include "tui/rig.h"

static const struct {
    const char *keys;
    const char *position;
} moves[] = {
    {"", "tick 0 clock 0 SPP 0 (F2 00 00) bar 1:1:0 0.000000 s"},
    {".", "tick 4 clock 1 SPP 0 (F2 00 00) +1 bar 1:1:4 0.025000 s"},
    {"100.", "tick 400 clock 100 SPP 16 (F2 10 00) +4 bar 2:1:16 2.500000 s"},
    {"100.4,", "tick 384 clock 96 SPP 16 (F2 10 00) bar 2:1:0 2.400000 s"},
    {".>", "tick 24 clock 6 SPP 1 "},
    {"3>.<", "tick 72 clock 18 SPP 3 "},
    {"ll" RIGHT "h" LEFT, "bar 1:2:0 "},
    {"2]l", "tick 816 clock 204 SPP 34 (F2 22 00) bar 3:2:0 "},
    {"2]l[", "bar 3:1:0 5.041998 s"},
    {"}", "tick 400 "},
    {"}}}{", "tick 768 "},
    {"3eE", "tick 192 "},
    {"G", "tick 1152 clock 288 SPP 48 (F2 30 00) bar 4:3:0 6.641998 s"},
    {END HOME, "tick 0 "},
    {"Gg", "tick 0 "},
    {"999]", "bar 5:1:0 "},
    {"G999999999999,", "tick 0 "},
    {":bar=2:1:16\r", "tick 400 "},
    {":time=2.5\r", "tick 400 "},
    {":bar=99\r", "tick 1152 "},
    {":bar=3\033", "tick 0 "},
    {":tick=9x6" LEFT "\177\r", "tick 96 "},
    {":bar=2:9\r:" UP "\1773\r", "bar 2:3:0 "},
    {"12\033.", "tick 4 "},
    {"\tj\r", "tick 400 "},
};

TEST_EACH(keys_move_the_playhead, moves)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, row->keys);
    EXPECT_CONTAINS(rig_line(rig, "(F2"), row->position);
}

TEST(a_step_shows_its_bytes_what_it_played_and_what_sounds)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "24..");
    EXPECT_SHOWN(rig, "last: F8, played 2: off C4, on E4");
    EXPECT_SHOWN(rig, "sounding: ch1 E4 ");
    EXPECT_CONTAINS(rig_line(rig, "Note On E4"), "• 96 24 1:2:0 0.600000");
    rig_type(rig, ".");
    EXPECT_SHOWN(rig, "last: F8, nothing played");
    rig_type(rig, "l");
    EXPECT_SHOWN(rig, "last: F8 ×22, nothing played");
}

TEST(a_step_back_releases_notes_and_names_those_the_song_holds)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "101.,");
    EXPECT_SHOWN(rig, "last: FC F2 10 00 FB F8 ×4, jumped: 1 note released");
    EXPECT_SHOWN(rig, "sounding: ch1 (E5) ");
}

TEST(one_playhead_drives_every_panel)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "100.");
    EXPECT_CONTAINS(rig_selected_line(rig), "▶ 400 100 2:1:16 2.500000 1 Set Tempo 663130 us");
    EXPECT_SHOWN(rig, "▶ 400 100 16 4.167 2:1:16 2.500000 663130 90.480 90.480 4/4");
    EXPECT_SHOWN(rig, "00:00:02:15");
}

TEST(clocks_between_ticks_keep_their_fraction)
{
    struct rig *rig = rig_open(scratch_song("a.mid", "header 0 100; track; 4 note 1 C4 80 96"));

    rig_type(rig, ".");
    EXPECT_SHOWN(rig, "tick 4.166667 clock 1 ");
    EXPECT_SHOWN(rig, "last: F8, played on C4");
}

TEST(the_ends_of_the_song_say_so)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, ",");
    EXPECT_SHOWN(rig, "This is the start");
    rig_type(rig, "G.");
    EXPECT_SHOWN(rig, "off C4, End of Track");
    EXPECT_SHOWN(rig, "Stepper END");
    rig_type(rig, ".");
    EXPECT_SHOWN(rig, "This is the end");
    EXPECT_SHOWN(rig, "clock 289 ");
}

TEST(a_bad_position_is_explained)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, ":bar=1:5\r");
    EXPECT_SHOWN(rig, "bar 1 has only 4 beats");
    EXPECT_SHOWN(rig, "tick 0 ");
}

TEST(space_plays_by_the_tempo_map_however_late_the_turns_come)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, " ");
    EXPECT_SHOWN(rig, "PLAYING");
    for (int turn = 0; turn < 67; turn++)
        rig_pass_ms(rig, 37);
    rig_pass_ms(rig, 2499 - 67 * 37);
    EXPECT_SHOWN(rig, "clock 100 ");
    rig_pass_ms(rig, 1);
    EXPECT_SHOWN(rig, "clock 101 ");
    rig_pass_ms(rig, 2542);
    EXPECT_SHOWN(rig, "clock 193 ");
    rig_type(rig, " ");
    rig_pass_ms(rig, 5000);
    EXPECT_SHOWN(rig, "clock 193 ");
    EXPECT_SHOWN(rig, "PAUSED");
}

TEST(speed_runs_from_a_clock_a_second_to_many_times_over)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "99- ");
    rig_pass_ms(rig, 3000);
    EXPECT_SHOWN(rig, "PLAYING 1 clock/s");
    EXPECT_SHOWN(rig, "clock 4 ");
    rig_type(rig, "99+");
    rig_pass_ms(rig, 25);
    EXPECT_SHOWN(rig, "PLAYING 64×");
    EXPECT_SHOWN(rig, "clock 68 ");
    rig_pass_ms(rig, 1000);
    EXPECT_SHOWN(rig, "Stepper END");
    ck_assert_int_eq(playback_deadline_ns(&rig->app), INT64_MAX);
    rig_type(rig, " ");
    EXPECT_SHOWN(rig, "clock 1 ");
}

TEST(time_spent_suspended_is_not_played)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    signals_hold();
    rig_type(rig, " ");
    rig_pass_ms(rig, 610);

    const struct position before = *app_playhead(&rig->app);

    raise(SIGCONT);
    ck_assert(!signals_ask_to_quit());
    rig_pass_ms(rig, 3000);
    ck_assert(rig->app.playback.is_playing);
    ck_assert_int_le(ratio_floor(app_playhead(&rig->app)->tick), ratio_floor(before.tick) + 4);
}

TEST(a_step_over_very_many_events_yields_to_keys)
{
    struct rig *rig = rig_open(
        scratch_song("song.mid", "header 0 24000; track; 0 repeat 300000 1 control 1 1 1"));

    rig_type_hastily(rig, "]");
    EXPECT_SHOWN(rig, "Stepping 17% Esc cancel");
    rig_type(rig, "");
    EXPECT_SHOWN(rig, "tick 96000 ");
    EXPECT_SHOWN(rig, "played 96000:");
    rig_type(rig, "]]");
    EXPECT_SHOWN(rig, "tick 288000 ");
    rig_type(rig, "g]\033");
    EXPECT_SHOWN(rig, "tick 16384 ");
}

TEST(a_long_count_of_events_goes_on_between_keys)
{
    struct rig *rig = rig_open(
        scratch_song("song.mid", "header 0 24000; track; 0 repeat 100000 2 control 1 1 1"));

    rig_type_hastily(rig, "G90000E");
    EXPECT_SHOWN(rig, "Stepping 1% Esc cancel");
    rig_type(rig, "");
    EXPECT_SHOWN(rig, "tick 19998 ");
    rig_type(rig, "50000e");
    EXPECT_SHOWN(rig, "tick 119998 ");
    rig_type(rig, "50000E\033");
    EXPECT_SHOWN(rig, "tick 119998 ");
}
