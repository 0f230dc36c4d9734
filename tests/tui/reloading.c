#include <sys/stat.h>
#include <unistd.h>

#include "support/scratch.h"
#include "tui/rig.h"

static struct rig *open_at_bar_two(void)
{
    struct rig *rig = rig_open(scratch_song("a.mid", "header 0 96; track; 0 note 1 C4 80 960"));

    rig_type(rig, "]");
    EXPECT_SHOWN(rig, "bar 2:1:0 2.000000 s");
    return rig;
}

static void let_the_file_settle(struct rig *rig)
{
    rig_pass_ms(rig, 1);
    rig_pass_ms(rig, 100);
}

TEST(a_rewritten_file_is_read_again_at_the_same_place)
{
    struct rig *rig = open_at_bar_two();

    rig_type(rig, "ftempo\r");
    scratch_song("a.mid", "header 0 96; track; 0 tempo 250000; 0 note 1 C4 80 960");
    let_the_file_settle(rig);
    EXPECT_SHOWN(rig, "bar 2:1:0 1.000000 s");
    EXPECT_SHOWN(rig, "tempo: 1 row");
    EXPECT_SHOWN(rig, "Reloaded");
}

TEST(a_file_renamed_into_place_keeps_the_beat_at_another_division)
{
    struct rig *rig = open_at_bar_two();

    ck_assert_int_eq(rename(scratch_song("b.mid", "header 0 480; track; 4800 end"), rig->app.path),
                     0);
    let_the_file_settle(rig);
    EXPECT_SHOWN(rig, "tick 1920 clock 96");
}

TEST(another_file_in_the_directory_is_ignored)
{
    struct rig *rig = open_at_bar_two();

    scratch_song("b.mid", "header 0 480");
    let_the_file_settle(rig);
    EXPECT_NOT_SHOWN(rig, "Reloaded");
}

TEST(an_unreadable_file_leaves_the_old_song)
{
    struct rig *rig = open_at_bar_two();

    scratch_file("a.mid", "", 0);
    rig_type(rig, "r");
    EXPECT_SHOWN(rig, "Not reloaded: not a MIDI file: it is empty");
    EXPECT_SHOWN(rig, "Note On C4");
}

TEST(a_shorter_song_brings_the_playhead_to_its_end)
{
    struct rig *rig = open_at_bar_two();

    scratch_song("a.mid", "header 0 96; track; 96 end");
    rig_type(rig, "r");
    EXPECT_SHOWN(rig, "tick 96 clock 24");
}

TEST(a_directory_that_is_made_again_is_still_watched)
{
    const char *directory = scratch_path("out");

    ck_assert_int_eq(mkdir(directory, 0700), 0);

    struct rig *rig = rig_open(scratch_song("out/a.mid", "header 0 96; track; 96 end"));

    ck_assert(unlink(rig->app.path) == 0 && rmdir(directory) == 0);
    let_the_file_settle(rig);
    ck_assert_int_eq(mkdir(directory, 0700), 0);
    scratch_song("out/a.mid", "header 0 48; track; 96 end");
    rig_pass_ms(rig, 600);
    let_the_file_settle(rig);
    EXPECT_SHOWN(rig, "48 ticks/quarter");
    scratch_song("out/a.mid", "header 0 24; track; 96 end");
    let_the_file_settle(rig);
    EXPECT_SHOWN(rig, "24 ticks/quarter");
}
