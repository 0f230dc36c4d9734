#include "tui/rig.h"

TEST(each_player_shows_its_length_drift_and_first_miss)
{
    struct rig *rig = rig_open_with(WORKED_EXAMPLE, (struct rig_options){80, 90});

    rig_type(rig, "6vo");
    EXPECT_SHOWN(rig, "correct 6.642 0.000 4 plays it right");
    EXPECT_SHOWN(rig, "ignores-tempo 6.000 -0.642 4 1:2:0 ⠉");
    EXPECT_SHOWN(rig, "first-tempo 7.200 +0.558 4 2:2:0 ");
    EXPECT_SHOWN(rig, "first-track-tempo 6.642 0.000 4 plays it right");
}

TEST(choosing_a_player_adds_its_column_until_it_is_chosen_again)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "6v");
    rig_type(rig, "/first-tempo\r\r1vG");
    EXPECT_CONTAINS(rig_selected_line(rig), "4:3:0 6.641998 7.200000");
    EXPECT_CONTAINS(rig_line(rig, "150.000 6/8"), "5.041998 4.800000");
    rig_type(rig, "r");
    EXPECT_CONTAINS(rig_selected_line(rig), "7.200000");
    rig_type(rig, "6v");
    rig_type(rig, "/first-tempo\r\r1v");
    EXPECT_NOT_SHOWN(rig, "7.200000");
}

TEST(a_player_that_miscounts_shows_its_bars)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "6v");
    rig_type(rig, "/ignores-signature\r\r1vG");
    EXPECT_CONTAINS(rig_selected_line(rig), "4:3:0 6.641998 4:1:0");
}
