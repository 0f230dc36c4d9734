#include "support/scratch.h"
#include "tui/rig.h"

#define DRUMS                                                                                      \
    "header 0 96; track; 0 signature 4/4; 0 tempo 500000; 0 note 10 36 90 5; 97 note 10 38 90 5;"  \
    "200 note 1 38 90 5; 384 tempo 400000; 481 note 10 38 90 5; 600 off 1 70 0; 1536 end"

static struct rig *open_drums(void)
{
    return rig_open(scratch_song("song.mid", DRUMS));
}

static const struct {
    const char *keys;
    const char *shown;
} runs[] = {
    {":break bar=3\rc", "tick 768 "},
    {":b type=tempo\rc", "tick 384 "},
    {":break channel=10 key=38\rc", "tick 97 "},
    {":break channel=10 key=38\rcc", "tick 102 "},
    {":break channel=10 key=38 velocity=1-127\r2c", "tick 481 "},
    {":break channel=10 key=38\rGC", "tick 486 "},
    {":break key=38\r:break tick=90\rc", "tick 90 "},
    {":break key=38\r:break tick=99\r:tick=101\rC", "tick 99 "},
    {":break finding\rc", "tick 600 "},
    {":break finding=orphan-note-off\rc", "orphan-note-off: "},
    {"/Kick\r/400000\rbc", "tick 384 "},
    {"/400000\rbbc", "There are no breakpoints"},
    {":break bar=3\rcc", "No breakpoint lies ahead"},
    {":break bar=3\rC", "No breakpoint lies behind"},
    {":break bar=2\r:break tempo\r:break\r", "1 bar=2\n2 tempo\n"},
    {":break bar=2\r:break bar=3\r:delete 1\rc", "tick 768 "},
    {":break bar=2\r:delete\r:break\r", "No breakpoints"},
    {":delete 7\r", "no breakpoint has the number '7'"},
    {":break bar=99\r", "the song ends before bar=99"},
    {":break channel=17\r", "channels count from 1 to 16"},
    {":break key=128\r", "keys count from 0 to 127"},
    {":break finding=stuck\r", "stuck"},
    {":brake bar=2\r", "bar"},
    {":braek\r", "did you mean :break?"},
};

TEST_EACH(they_are_set_reached_listed_and_deleted, runs)
{
    struct rig *rig = open_drums();

    rig_type(rig, row->keys);
    EXPECT_SHOWN(rig, row->shown);
}

TEST(space_stops_on_the_tick_with_the_event_still_to_play)
{
    struct rig *rig = open_drums();

    rig_type(rig, ":break channel=10 key=38 type=note_on\r ");
    rig_pass_ms(rig, 505);
    EXPECT_SHOWN(rig, "PLAYING");
    rig_pass_ms(rig, 1);
    EXPECT_SHOWN(rig, "PAUSED");
    EXPECT_SHOWN(rig, "tick 97 ");
    EXPECT_SHOWN(rig, "sounding: nothing");
    EXPECT_CONTAINS(rig_line(rig, "▶◆"), "Acoustic Snare");
    rig_type(rig, " ");
    rig_pass_ms(rig, 60000);
    EXPECT_SHOWN(rig, "tick 481 ");
}

TEST(they_show_in_the_margin_and_survive_a_reload)
{
    struct rig *rig = open_drums();

    rig_type(rig, ":break tick=50\r:break tempo\r/600\r:tick=600\rbg");
    EXPECT_CONTAINS(rig_line(rig, "Acoustic Snare"), "◆");
    EXPECT_CONTAINS(rig_line(rig, "400000 150.000"), "◆");
    scratch_song("song.mid", "header 0 192; track; 700 tempo 400000; 3000 end");
    rig_type(rig, "rc");
    EXPECT_SHOWN(rig, "tick 50 ");
    rig_type(rig, "c");
    EXPECT_SHOWN(rig, "tick 700 ");
    rig_type(rig, "c");
    EXPECT_SHOWN(rig, "tick 1200 ");
}

TEST(a_long_search_shows_progress_and_stops_at_escape)
{
    struct rig *rig = rig_open(scratch_song(
        "song.mid",
        "header 0 96; track; 1 program 1 1; 2 repeat 400000 1 control 1 1 1; 500000 program 1 2"));

    rig_type(rig, ":break program\rc");
    rig_type_hastily(rig, "c");
    EXPECT_SHOWN(rig, "Running to a breakpoint 16% Esc cancel");
    rig_type(rig, "\033");
    EXPECT_SHOWN(rig, "tick 1 ");
    rig_type(rig, "c");
    EXPECT_SHOWN(rig, "tick 500000 ");
    rig_type(rig, "C");
    EXPECT_SHOWN(rig, "tick 1 ");
}

TEST(a_loop_is_marked_played_and_cleared)
{
    struct rig *rig = open_drums();

    rig_type(rig, "lLllL");
    EXPECT_SHOWN(rig, "loop 1:2-1:4");
    rig_type(rig, " ");
    EXPECT_SHOWN(rig, "tick 100 ");
    rig_pass_ms(rig, 1125);
    EXPECT_SHOWN(rig, "tick 124 ");
    rig_type(rig, "L");
    rig_pass_ms(rig, 1001);
    EXPECT_SHOWN(rig, "tick 316 ");
}

TEST(a_breakpoint_at_the_start_of_a_loop_stops_each_lap)
{
    struct rig *rig = open_drums();

    rig_type(rig, ":loop bar=2 bar=3\r:break bar=2\r ");
    rig_pass_ms(rig, 1600);
    rig_pass_ms(rig, 0);
    EXPECT_SHOWN(rig, "Stopped at breakpoint 1");
    EXPECT_SHOWN(rig, "tick 384 ");
}

TEST(a_loop_may_be_the_files_own_or_fill_the_last_bar)
{
    struct rig *rig = rig_open(scratch_song(
        "song.mid",
        "header 0 96; track; 96 marker \"loopStart\"; 192 marker \"loopEnd\"; 200 end"));

    rig_type(rig, ":loop\r");
    EXPECT_SHOWN(rig, "loop 1:2-1:3");
    rig_type(rig, ":loop start bar=2\r ");
    rig_pass_ms(rig, 1500);
    EXPECT_SHOWN(rig, "tick 292 ");
    rig_pass_ms(rig, 500);
    EXPECT_SHOWN(rig, "tick 4 ");
    rig_type(rig, ":loop bar=2 start\r");
    EXPECT_SHOWN(rig, "end after it starts");
}
