#include "support/scratch.h"
#include "tui/rig.h"

TEST(bytes_explain_the_selected_event)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "100.v");
    EXPECT_SHOWN(rig, "byte 29 track 1 bar 2:1:16 Set Tempo");
    EXPECT_SHOWN(rig, "delta 83 10 400 ticks later, at tick 400");
    EXPECT_SHOWN(rig, "status FF 51 meta event: Set Tempo");
    EXPECT_SHOWN(rig, "length 03 3 bytes of data");
    EXPECT_SHOWN(rig, "data 0A 1E 5A 663130 us = 90.480 qpm");
}

TEST(bytes_and_the_timeline_follow_each_other)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "jjv");
    EXPECT_SHOWN(rig, "data 3C 50 C4 (60) velocity 80");
    rig_type(rig, "jjV");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note On E4");
    rig_type(rig, "v/ff 58\rV");
    EXPECT_CONTAINS(rig_selected_line(rig), "Time Signature 6/8");
    rig_type(rig, "v\r");
    EXPECT_SHOWN(rig, "tick 768 clock 192");
}

TEST(bytes_explain_headers_running_status_and_damage)
{
    struct rig *rig = rig_open(scratch_song(
        "a.mid", "header 0 96; track running; 0 on 1 C4 80; 0 on 1 E4 80; 0 hex 90 43 C8"));

    EXPECT_CONTAINS(rig_line(rig, "a.mid"), "1 error");
    rig_type(rig, "vj");
    EXPECT_SHOWN(rig, "status running status 90: Note On, channel 1");
    rig_type(rig, "j");
    EXPECT_SHOWN(rig, "bad-data-byte");
    rig_type(rig, "o99k");
    EXPECT_SHOWN(rig, "division 00 60 96 ticks/quarter");
}

TEST(the_roll_draws_notes_under_the_bar_lines)
{
    const char *path = scratch_song("a.mid", "header 0 96; track; 0 signature 3/4; "
                                             "0 note 1 C4 80 192; 384 note 1 C4 80 96; 576 end");
    struct rig *rig = rig_open_with(path, (struct rig_options){.is_ascii = true});

    rig_type(rig, "3v");
    EXPECT_CONTAINS(rig_exact_line(rig, 2), "      1 3/4       2           3");
    ck_assert_str_eq(rig_line(rig, "C4 #"), "C4 #=======. | #===. |");
    rig_type(rig, "Z");
    ck_assert_str_eq(rig_line(rig, "C4 #"), "C4 #===. | #=. |");
    rig_type(rig, "4j\r");
    EXPECT_SHOWN(rig, "bar 2:2:0");
}

TEST(tracks_show_each_channel_at_the_playhead)
{
    struct rig *rig = rig_open(scratch_song(
        "a.mid", "header 1 96; track; 0 name \"Lead\"; 0 program 3 40; 0 control 3 7 90; "
                 "96 control 3 7 55; 96 control 3 1 12; 96 note 3 A4 80 192; 384 end"));

    rig_type(rig, "4v");
    EXPECT_CONTAINS(rig_line(rig, "Lead"), " 3 - - -");
    rig_type(rig, "ll");
    EXPECT_CONTAINS(rig_line(rig, "Lead"), " 3 Violin (40) 55 - A4");
    EXPECT_SHOWN(rig, "ch 3 Modulation 12 Volume 55");
    rig_type(rig, "h");
    EXPECT_CONTAINS(rig_line(rig, "Lead"), " 3 Violin (40) 90 -");
    rig_type(rig, "o");
    EXPECT_SHOWN(rig, "1 note, 0.500 to 1.500 = 1.000 s; track ends at 2.000 s");
}

TEST(the_plot_rises_with_the_tempo_and_marks_the_meters)
{
    const char *path = scratch_song("a.mid", "header 0 96; track; 0 tempo 1000000; "
                                             "384 tempo 500000; 384 signature 3/4; 1152 end");
    struct rig *rig = rig_open_with(path, (struct rig_options){.is_ascii = true});

    EXPECT_SHOWN(rig, "120 | |'''''''''''''''''''''''''''''''''''\n");
    EXPECT_SHOWN(rig, "60 ____________________________________|\n");
    EXPECT_SHOWN(rig, "qpm ^4/4--------------------------------+3/4---");
}

TEST(a_selected_note_tells_its_length)
{
    struct rig *rig = rig_open_with(WORKED_EXAMPLE, (struct rig_options){.columns = 120});

    rig_type(rig, "/on E5\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "for 96 ticks, 0.653 s");
}

TEST(text_from_the_file_stays_text)
{
    struct rig *rig = rig_open(
        scratch_song("a.mid", "header 0 96; track; 0 name 1B \"[2J\" E2 80 AE; 0 lyric \"歌\""));

    EXPECT_SHOWN(rig, "Track Name \"\\x1B[2J\\u202E\"");
    EXPECT_SHOWN(rig, "Lyric \"歌\"");
}
