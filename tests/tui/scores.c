#include "support/scratch.h"
#include "tui/rig.h"

static struct rig *open_score(const char *score)
{
    return rig_open(scratch_file("score.txt", score, strlen(score)));
}

TEST(a_score_shows_its_time_token_and_line_beside_the_seconds)
{
    struct rig *rig = open_score("**time\t**ratio\n0\t1\n1+1/4\t3/2\n2\t0\n*-\t*-\n");

    rig_type(rig, "/on G4\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "1.250000 1+1/4 3 3/2 ");
}

TEST(bytes_dump_the_score_itself_and_stay_linked_with_the_timeline)
{
    struct rig *rig = open_score("**time\t**ratio\n0\t1\n1+1/4\t3/2\n2\t0\n*-\t*-\n");

    rig_type(rig, "/on G4\rv");
    EXPECT_SHOWN(rig, "**time.**ratio.0");
    EXPECT_SHOWN(rig, "byte 19 line 3");
    rig_type(rig, "kV");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note On C4");
}
