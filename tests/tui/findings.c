#include "support/scratch.h"
#include "tui/rig.h"

static struct rig *open_faulty(void)
{
    return rig_open(scratch_song(
        "a.mid",
        "header 1 96; track; 0 tempo 600000; 0 signature 4/4; 96 tempo 0; 192 tempo 600000; "
        "384 tempo 300000; 384 tempo 400000; 766 signature 3/4; 1536 end; "
        "track; 0 note 1 C4 80 96; 96 repeat 9 96 off 1 D4 0"));
}

TEST(findings_are_counted_listed_gravest_first_and_folded)
{
    struct rig *rig = open_faulty();

    EXPECT_CONTAINS(rig_line(rig, "a.mid"), "1 error, 2 warnings, 11 minor");
    rig_type(rig, "5vo");
    EXPECT_CONTAINS(rig_selected_line(rig), "error zero-tempo 1:2:0 0.600 1");
    rig_type(rig, "99j");
    EXPECT_CONTAINS(rig_selected_line(rig), "and 6 more");
    rig_type(rig, "\r99j");
    EXPECT_CONTAINS(rig_selected_line(rig), "orphan-note-off 3:2:2");
}

TEST(a_finding_leads_to_its_event_and_its_bytes)
{
    struct rig *rig = open_faulty();

    rig_type(rig, "5v/off-bar\r\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "! 766 191.5 3:1:0");
    EXPECT_SHOWN(rig, "tick 766 clock 191.5");
    rig_type(rig, "v");
    EXPECT_SHOWN(rig, "Time Signature signature-off-bar");
}

TEST(a_finding_outside_any_event_leads_to_its_bytes)
{
    struct rig *rig = rig_open(scratch_song("a.mid", "header 1 96 tracks=3; track"));

    rig_type(rig, "5v\r");
    EXPECT_SHOWN(rig, "[Bytes]");
    EXPECT_SHOWN(rig, "File header track-count");
}

TEST(findings_are_marked_in_the_timeline_the_tempo_map_and_the_plot)
{
    struct rig *rig = open_faulty();

    EXPECT_CONTAINS(rig_line(rig, "Set Tempo 0 us"), "✗ 96 24");
    EXPECT_SHOWN(rig, "! 384 96 16 4.000 2:1:0 2.400000 400000");
    EXPECT_SHOWN(rig, "⣀✗⣀⣀⣀⣀⣀i⣀");
}

TEST(the_tempo_map_switches_to_what_is_stored)
{
    struct rig *rig = open_faulty();

    rig_type(rig, "\tos");
    EXPECT_CONTAINS(rig_line(rig, "invalid"), "✗ 96 24 1:2:0 0.600000 0 4/4 1");
    EXPECT_CONTAINS(rig_line(rig, "repeat"), "192 48 1:3:0");
    EXPECT_CONTAINS(rig_line(rig, "overridden"), "300000 200.000");
    rig_type(rig, "s");
    EXPECT_NOT_SHOWN(rig, "300000");
}
