#include "tui/rig.h"

TEST(the_roll_draws_the_found_bar_lines_only_where_the_file_is_wrong)
{
    struct rig *rig = rig_open("fixtures/waltz.mid");

    rig_type(rig, "vv");
    EXPECT_SHOWN(rig, "╎3/4");
    EXPECT_SHOWN(rig, " ╎ ");
}

TEST(a_sound_song_has_no_found_lines)
{
    struct rig *rig = rig_open("fixtures/findings/meter-mismatch.near.mid");

    rig_type(rig, "vv");
    EXPECT_SHOWN(rig, "1 3/4");
    EXPECT_NOT_SHOWN(rig, "╎");
}

TEST(the_tempo_plot_draws_the_found_tempo)
{
    EXPECT_SHOWN(rig_open("fixtures/walkthroughs/no-click.mid"), "╌ the notes keep 144.0 ╌");
}
