#include "support/scratch.h"
#include "tui/rig.h"

static const char *long_song(void)
{
    return scratch_song("long.mid", "header 1 96; track; 0 repeat 30000 12 note 1 C4 80 6; "
                                    "track; 300000 marker \"Coda\"");
}

TEST(search_goes_both_ways_and_wraps)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "/set TEMPO\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "663130");
    rig_type(rig, "n");
    EXPECT_CONTAINS(rig_selected_line(rig), "400000");
    rig_type(rig, "n");
    EXPECT_CONTAINS(rig_selected_line(rig), "600000 us");
    EXPECT_SHOWN(rig, "Wrapped around to the start");
    rig_type(rig, "NN");
    EXPECT_CONTAINS(rig_selected_line(rig), "663130");
    rig_type(rig, "/tuba\r");
    EXPECT_SHOWN(rig, "No match for \"tuba\" in Timeline");
    EXPECT_SHOWN(rig, "tick 0 clock 0");
}

TEST(search_works_in_the_tempo_map)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "\t/6/8\r");
    EXPECT_CONTAINS(rig_selected_line(rig),
                    "768 192 32 8.000 3:1:0 5.041998 400000 150.000 300.000");
}

TEST(a_long_search_shows_progress_and_can_be_cancelled)
{
    struct rig *rig = rig_open(long_song());

    rig_type_hastily(rig, "/coda\r");
    EXPECT_SHOWN(rig, "Searching 27%");
    rig_type(rig, "\033");
    EXPECT_NOT_SHOWN(rig, "Coda");
    rig_type(rig, "n");
    EXPECT_CONTAINS(rig_selected_line(rig), "Marker \"Coda\"");
}

TEST(a_filter_narrows_the_timeline_until_it_is_cleared)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "ftype=tempo\r");
    EXPECT_SHOWN(rig, "type=tempo: 3 rows");
    EXPECT_NOT_SHOWN(rig, "Note On");
    rig_type(rig, "fch 2\r");
    EXPECT_SHOWN(rig, "No event passes the filter");
    rig_type(rig, "ftrack=3\r");
    EXPECT_SHOWN(rig, "no track 3: the file has 2");
    rig_type(rig, "f\r");
    EXPECT_SHOWN(rig, "Note On C4");
}

TEST(a_long_filter_shows_progress_and_finds_the_playhead)
{
    struct rig *rig = rig_open(long_song());

    rig_type_hastily(rig, ":tick=299990\rfnote_on,marker\r");
    EXPECT_SHOWN(rig, "Filtering 27%");
    rig_type(rig, "");
    EXPECT_SHOWN(rig, "30001 rows");
    rig_type(rig, "j");
    EXPECT_CONTAINS(rig_selected_line(rig), "Marker \"Coda\"");
}

TEST(the_selection_moves_without_the_playhead_until_enter)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_type(rig, "5j" DOWN UP "k");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note On E4");
    EXPECT_SHOWN(rig, "tick 0 clock 0");
    rig_type(rig, PAGE_DOWN);
    EXPECT_NOT_SHOWN(rig, "Track Name");
    rig_type(rig, PAGE_UP "\r");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note On E4");
    EXPECT_SHOWN(rig, "tick 96 clock 24");
}

TEST(the_mouse_selects_enters_scrolls_and_changes_views)
{
    struct rig *rig = rig_open(WORKED_EXAMPLE);

    rig_press(rig, LEFT_BUTTON, "E4 (64)");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note On E4");
    rig_press(rig, LEFT_BUTTON, "E4 (64)");
    EXPECT_SHOWN(rig, "tick 96 clock 24");
    rig_press(rig, WHEEL_DOWN, "E4 (64)");
    EXPECT_CONTAINS(rig_selected_line(rig), "Note Off G4");
    rig_press(rig, WHEEL_DOWN, "us/quarter");
    EXPECT_CONTAINS(rig_selected_line(rig), "1152 288 48");
    rig_press(rig, LEFT_BUTTON, "┴6/8");
    EXPECT_SHOWN(rig, "tick 768 clock 192");
    rig_press(rig, LEFT_BUTTON, "Bytes");
    rig_press(rig, LEFT_BUTTON, "FF 58");
    EXPECT_SHOWN(rig, "meta event: Time Signature");
}

TEST(a_jump_into_a_long_song_answers_before_the_channels_are_known)
{
    struct rig *rig =
        rig_open_with(scratch_song("long.mid", "header 0 96; track; 0 program 1 40; 0 note 1 A2 80 "
                                               "360000; 0 repeat 30000 12 note 1 C4 80 6"),
                      (struct rig_options){.is_not_started = true});

    rig_type_hastily(rig, "4v:tick=359999\r");
    EXPECT_SHOWN(rig, "tick 359999 ");
    EXPECT_SHOWN(rig, "sounding: working it out");
    EXPECT_NOT_SHOWN(rig, "Violin");
    rig_type(rig, "");
    EXPECT_SHOWN(rig, "sounding: ch1 (A2)");
    EXPECT_SHOWN(rig, "Violin");
}

TEST(a_song_of_very_many_tracks_reads_as_any_other)
{
    struct text *source = test_text();

    text_add(source, "header 1 96");
    for (int track = 0; track < 600; track++)
        text_format(source, "; track; %d note 1 %d 80 4", 10 * (599 - track), track % 128);

    struct rig *rig = rig_open(scratch_song("song.mid", text_string(source)));

    rig_type(rig, ":tick=3001\rE");
    EXPECT_CONTAINS(rig_selected_line(rig), " 300 1 Note On G2 (43)");
    rig_type(rig, "ftype=note_on\rk");
    EXPECT_CONTAINS(rig_selected_line(rig), " 301 1 Note On G#2 (44)");
}
