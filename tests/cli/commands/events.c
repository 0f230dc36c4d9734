#include "support/commands.h"

TEST(an_event_has_its_position_its_place_and_its_bytes)
{
    const char *row = line_of(output_of("events", WORKED_EXAMPLE, "--json", "--type", "tempo"), 1);

    EXPECT_FIELDS(row, "tick=400 clock=100 spp=16 quarter=4.166667 bar=2 beat=1 beat_tick=16 "
                       "seconds=2.5 track=1 offset=29 delta=400 type=tempo tempo=663130");
    ck_assert_str_eq(json_field(row, "bytes"), "\"83 10 FF 51 03 0A 1E 5A\"");
}

static const struct {
    const char *type;
    const char *fields;
} types[] = {
    {"note_on", "channel=1 key=60 velocity=80"},
    {"note_off", "channel=1 key=60 velocity=64"},
    {"key_pressure", "key=60 value=30"},
    {"control", "channel=16 controller=7 value=100"},
    {"program", "program=40 name=Violin"},
    {"channel_pressure", "value=20"},
    {"pitch_bend", "value=8000 bend=-192"},
    {"sysex", "track=1"},
    {"sysex_packet", "track=2"},
    {"sequence_number", "value=258"},
    {"track_name", "text=Conductor"},
    {"lyric", "text=la"},
    {"smpte_offset", "timecode=01:00:00:00"},
    {"time_signature", "signature=6/8 numerator=6 denominator=8 clocks_per_click=36"},
    {"key_signature", "sharps=-3 minor=true"},
    {"unknown_meta", "meta_type=96"},
    {"end_of_track", "track=1"},
};

TEST_EACH(each_type_has_its_own_fields, types)
{
    const char *first = line_of(output_of("events", EVERY_EVENT, "--json", "--type", row->type), 0);

    EXPECT_FIELDS(first, test_format("type=%s %s", row->type, row->fields));
}

TEST(from_is_inclusive_and_to_is_not)
{
    const char *text = output_of("events", WORKED_EXAMPLE, "--from", "bar=2", "--to=tick=480");

    ck_assert_uint_eq(count_lines(text), 4);
    ck_assert_str_eq(words_of(text, 0), "tick clock bar:beat seconds trk ch event");
    ck_assert_str_eq(words_of(text, 2), "384 96 2:1:0 2.400000 2 1 Note On E5 (76) velocity 80");
}

TEST(filters_combine)
{
    ck_assert_uint_eq(count_lines(output_of("events", WORKED_EXAMPLE, "--json")), 31);
    ck_assert_uint_eq(count_lines(output_of("events", WORKED_EXAMPLE, "--json", "--track=1")), 5);
    ck_assert_uint_eq(count_lines(output_of("events", WORKED_EXAMPLE, "--json", "--channel=1")),
                      24);
    ck_assert_str_eq(output_of("events", WORKED_EXAMPLE, "--json", "--track=1", "--type=note"), "");
}

TEST(text_is_read_in_the_encoding_named)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 name 83 73 83 41 83 6D");

    EXPECT_FIELDS(line_of(output_of("events", path, "--json", "--encoding", "Shift_JIS"), 0),
                  "text=ピアノ");
}

/* Asking for a player has the rows written in turn, with its cells after the position's. */
TEST(rows_written_on_threads_are_those_written_in_turn)
{
    const char *path = scratch_song(
        "song.mid",
        "header 1 96; track; 0 repeat 40 999 tempo 400000..600000; 20000 lyric E9 74 E9;"
        "track; 0 repeat 9000 7 note 1 C4,E4 1..127 5");
    const char *threaded = scratch_path("threaded.csv");
    const char *script =
        test_format("%s events %s --csv --player correct | cut -d, -f1-8,14- | cmp - %s", MIDISCOPE,
                    path, threaded);

    run_command(&(struct launch){.output_path = scratch_file("threaded.csv", "", 0)},
                COMMAND(MIDISCOPE, "events", path, "--csv"));
    ck_assert_uint_eq(count_lines(file_contents(threaded, NULL)), 1 + 42 + 36001);
    quiet_output(run_command(&(struct launch){0}, COMMAND("sh", "-c", script)));
}

TEST(an_unsure_encoding_is_hinted_at)
{
    const char *czech = scratch_song("czech.mid", "header 0 96; track; 0 name \"Dvo\" F8 E1 \"k\"");
    const char *sign = scratch_song("sign.mid", "header 0 96; track; 0 copyright A9 \" 1998\"");

    EXPECT_CONTAINS(run("events", czech).err, "give --encoding");
    EXPECT_CONTAINS(output_of("info", czech), "Windows-1252, a guess");
    EXPECT_CONTAINS(output_of("events", czech, "--encoding", "CP1250"), "Dvořák");
    EXPECT_LACKS(output_of("info", sign), "guess");
}
