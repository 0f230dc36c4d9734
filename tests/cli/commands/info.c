#include "support/commands.h"

TEST(json_sums_up_the_file_and_each_track)
{
    const char *row = output_of("info", WORKED_EXAMPLE, "--json");

    EXPECT_FIELDS(
        row, "file=" WORKED_EXAMPLE " container=smf format=1 division=96 smpte=null "
             "events=31 notes=12 ticks=1152 seconds=6.641998 last_note_seconds=6.641998 bars=4");
    EXPECT_FIELDS(
        row, "tracks.0.track=1 tracks.0.name=null tracks.0.events=5 tracks.0.start_seconds=null");
    EXPECT_FIELDS(row, "tracks.1.name=Melody tracks.1.notes=12 tracks.1.start_seconds=0 "
                       "tracks.1.end_seconds=6.641998 tracks.1.length_seconds=6.641998");
}

TEST(smpte_division_takes_the_place_of_the_metrical_one)
{
    EXPECT_FIELDS(output_of("info", "fixtures/drop-frame.mid", "--json"),
                  "division=null smpte.fps=29.97 smpte.ticks_per_frame=80 seconds=60.06");
}

TEST(a_wrapper_is_named)
{
    EXPECT_FIELDS(output_of("info", "fixtures/rmid.mid", "--json"), "container=rmid notes=1");
}

TEST(a_sequence_can_be_chosen)
{
    EXPECT_FIELDS(output_of("info", "fixtures/two-sequences.mid", "--json"), "format=2 seconds=1");
    EXPECT_FIELDS(output_of("info", "fixtures/two-sequences.mid", "--json", "--sequence=2"),
                  "seconds=0.25 tracks.0.track=2");
}

TEST(text_is_a_page_for_people)
{
    const char *page = output_of("info", WORKED_EXAMPLE);

    EXPECT_CONTAINS(page, "format 1, 2 tracks, 96 ticks/quarter");
    EXPECT_CONTAINS(page, "0:06.642");
    ck_assert_str_eq(words_of(page, count_lines(page) - 1),
                     "2 26 12 0.000000 6.641998 6.641998 1 Melody");
}

TEST(a_bare_file_is_info_when_the_output_is_no_terminal)
{
    ck_assert_str_eq(output_of(WORKED_EXAMPLE), output_of("info", WORKED_EXAMPLE));
}

TEST(one_bad_file_does_not_stop_the_list)
{
    const struct outcome outcome =
        run("info", "--csv", WORKED_EXAMPLE, scratch_file("empty.mid", "", 0), "fixtures/demo.mid");

    ck_assert_int_eq(outcome.status, 2);
    ck_assert_uint_eq(count_lines(outcome.out), 3);
    EXPECT_CONTAINS(line_of(outcome.out, 2), "fixtures/demo.mid,smf,1,480,");
    EXPECT_CONTAINS(outcome.err, "empty.mid: not a MIDI file");
}

static const struct {
    const char *events;
    const char *fields;
} loops[] = {
    {"384 marker \"loopStart\"; 1536 marker \"Loop End\"",
     "loop.start_seconds=2 loop.end_seconds=8 loop.start_tick=384 loop.end_sample=384000 "
     "loop.convention=markers"},
    {"384 control 1 116 0; 1536 control 1 117 127", "loop.end_seconds=8 loop.convention=cc116"},
    {"384 control 1 111 0", "loop.start_seconds=2 loop.end_seconds=10 loop.convention=cc111"},
    {"0 control 1 110 4; 0 control 1 111 2", "loop=null"},
    {"384 marker \"loop starts here\"; 400 control 1 116 0", "loop=null"},
    {"0 hex FF 21 01 02", "tracks.0.port=2"},
};

TEST_EACH(loops_and_ports_are_shown, loops)
{
    const char *song = scratch_song(
        "a.mid", test_format("header 0 96; track; 0 note 1 C4 80 1920; %s", row->events));

    EXPECT_FIELDS(output_of("info", song, "--json"), row->fields);
}
