#include "support/commands.h"
#include "support/random_song.h"

static const char *csv_file(const char *text)
{
    return scratch_file("song.csv", text, strlen(text));
}

static const char *printed_by_midicsv(const char *path)
{
    return quiet_output(run_command(&(struct launch){0}, COMMAND("midicsv", path)));
}

static void expect_round_trip(const char *path)
{
    const char *text = printed_by_midicsv(path);

    EXPECT(strcmp(run("midicsv", csv_file(text)).out, text) == 0);
}

static const char *const songs[] = {
    EVERY_EVENT,
    "fixtures/demo.mid",
    "fixtures/drop-frame.mid",
    "fixtures/hostile-text.mid",
    "fixtures/two-sequences.mid",
};

TEST_EACH(what_midicsv_printed_is_the_same_song, songs)
{
    expect_round_trip(*row);
}

TEST_SEEDS(a_random_song_survives_too, 3)
{
    expect_round_trip(scratch_song("song.mid", random_song_source(random, (struct song_shape){0})));
}

TEST(every_byte_of_text_survives)
{
    struct text *source = test_text();

    text_add(source, "header 0 96; track; 0 text \" \" 22 \"a\" 22; 0 text; 0 text");
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
        text_format(source, " %02X", byte);
    expect_round_trip(scratch_song("song.mid", text_string(source)));
}

static const char original[] = "0, 0, Header, 0, 1, 480\n"
                               "1, 0, Start_track\n"
                               "1, 0, Title_t, \"Oh, \"\"you\"\"\"\n"
                               "1, 0, Key_signature, -3, \"minor\"\n"
                               "1, 0, Tempo, 600000\n"
                               "1, 1920, End_track\n"
                               "0, 0, End_of_file\n";

static const char *const saved[] = {
    /* The space made each quote part of its cell. */
    "0,0, Header,0,1,480\r\n1,0, Start_track,,,\r\n1,0, Title_t,\" \"\"Oh\",\" "
    "\"\"\"\"you\"\"\"\"\"\"\",\r\n"
    "1,0, Key_signature,-3,\" \"\"minor\"\"\",\r\n1,0, Tempo,\"600,000\",,\r\n,,,,,\r\n"
    "1,\"1,920\", End_track,,,\r\n0,0, End_of_file,,,\r\n",

    "\uFEFFsep=;\nTrack;Time;Type\n0;0;HEADER;0;1;480\n1;0;Start_track\n1;0;Title_t;\"Oh, "
    "\"\"you\"\"\"\n"
    "1;0;Key_signature;\u22123;minor\n1;0;Tempo;6,00E+05\n1;1.920;End_track\n0;0;End_of_file\nBy "
    "me",

    "0\t0\tHeader\t0\t1\t480\r1\t0\tStart_track\r1\t0\tTitle_t\tOh, \"you\"\t\r"
    "\t1\t0\tKey_signature\t-3\tMinor\r1\t0\tTempo\t600 "
    "000\r1\t1920.0\tEnd_track\r0\t0\tEnd_of_file",

    /* Each line stayed in one cell. */
    "\"0, 0, Header, 0, 1, 480\"\n\"1, 0, Start_track\"\n"
    "\"1, 0, Title_t, \"\"Oh, \"\"\"\"you\"\"\"\"\"\"\"\n\"1, 0, Key_signature, -3, "
    "\"\"minor\"\"\"\n"
    "1, 0, Tempo, 600000\n; a comment\n1, 1920, End_track\n0, 0, End_of_file\n",
};

TEST_EACH(a_spreadsheet_changes_nothing, saved)
{
    ck_assert_str_eq(output_of("midicsv", csv_file(*row)), original);
}

static const struct {
    const char *line;
    const char *says;
} mistakes[] = {
    {"1, 0, Note_on, 0, 60, 80", "line 4, column 7: error: there is no record 'Note_on' (the "
                                 "nearest is Note_on_c); the line is left out [bad-record]"},
    {"1, 0, Note_on_c, 16, 60, 80", "column 18: error: the channel 16 is outside 0 to 15"},
    {"1, 0, Note_on_c, 0, C4, 80", "the note 'C4' is not a whole number"},
    {"1, 0, Note_on_c, 0, 60", "the velocity is missing"},
    {"1, 0.5, Tempo, 1", "the time '0.5' is not a whole number"},
    {"1, 240.125, Tempo, 1", "the time '240.125' is not a whole number"},
    {"#REF!, 0, Tempo, 1", "line 4, column 1: error: the track '#REF!' is not a whole number"},
    {"1, 0, Title_t, \"The \"Blue\" Danube\"",
     "column 16: warning: what follows this text's closing"},
    {"1,0,Title_t,\"a\" 1,0,Tempo,1", "column 13: warning: what follows this text's closing"},
    {"1, 1.000, Tempo, 1", "the time '1.000' may be 1 or 1000"},
    {"1, 0, System_exclusive, 3, 1, 247", "the length is 3, and 2 bytes follow"},
    {"1, 0, Key_signature, 0, dorian", "'dorian' is neither major nor minor"},
    {"1, 0, Text_t, \"open", "no closing quote"},
    {"0, 0, Tempo, 1", "tracks count from 1"},
    {"1, 0, \x1B[2J", "no record '\\x1B[2J'"},
    {"1, 0, Tempo, 1, 2", "column 17: warning: Tempo has no more fields"},
    {"1, 200, Tempo, 1", "line 5, column 1: warning: time 96 comes after time 200 in track 1"},
    {"2, 0, Tempo, 1", "line 1, column 1: warning: the Header promises 1 track and the text has 2"},
};

TEST_EACH(a_mistake_is_given_by_line_and_the_rest_is_written, mistakes)
{
    const char *path = csv_file(
        test_format("0, 0, Header, 1, 1, 96\n1, 0, Start_track\n1, 0, Note_on_c, 0, 60, 80\n%s\n"
                    "1, 96, Note_off_c, 0, 60, 0\n1, 300, End_track\n0, 0, End_of_file\n",
                    row->line));
    const char *fixed = scratch_path("fixed.mid");

    EXPECT_CONTAINS(run("fix", path, "-o", fixed).err, row->says);
    EXPECT_CONTAINS(printed_by_midicsv(fixed), ", 96, Note_off_c, 0, 60, 0");
    ck_assert_int_eq(run("check", path).status, 1);
}

TEST(no_division_is_made_up)
{
    EXPECT_CONTAINS(run("info", csv_file("1, 0, Start_track\n")).err, "no Header");
    EXPECT_CONTAINS(run("info", csv_file("0, 0, Header, 1, 1\n")).err,
                    "line 1: the division is missing");
}

TEST(a_lyric_keeps_the_space_that_begins_a_word)
{
    EXPECT_CONTAINS(
        output_of("midicsv", csv_file("0,0,Header,0,1,96\n1,0,Lyric_t, love\n1,1,Lyric_t,\" \"\n"
                                      "1, 2, Lyric_t, you\n1,2,End_track\n0,0,End_of_file\n")),
        "\" love\"\n1, 1, Lyric_t, \" \"\n1, 2, Lyric_t, \"you\"\n");
}

static const char *const quoted_texts[][2] = {
    {"1,0,Title_t,\" \"\"Heroes\"", "\" \"\"Heroes\""},
    {"1,0,Title_t,\" \"\"Heroes\"\"\",,", "\" \"\"Heroes\"\"\""},
    {"1, 0, Title_t,\" \"\"Heroes\"", "\" \"\"Heroes\""},
    {"1,0,Title_t, \"Heroes\"", "\"Heroes\""},
    {"1,0,\" Title_t\",\" \"\"Heroes\"\"\"", "\"Heroes\""},
    {"1,0, Title_t,\" \"\"Oh\",\" \"\"\",,", "\"Oh, \""},
    {"1,0, Title_t,\" \"\"Oh\",\"\"\"\",\"\"", "\"Oh,\""},
};

TEST_EACH(a_quote_belongs_to_the_text_unless_midicsv_wrote_it, quoted_texts)
{
    const char *text =
        test_format("0,0,Header,0,1,96\n%s\n1,0,End_track\n0,0,End_of_file\n", (*row)[0]);

    EXPECT_CONTAINS(output_of("midicsv", csv_file(text)), test_format("Title_t, %s\n", (*row)[1]));
}

TEST(thousands_with_the_other_mark_are_known_by_their_column)
{
    EXPECT_CONTAINS(
        output_of("midicsv", csv_file("0;0;Header;0;1;96\n1;960;Tempo;600000\n1;1,920;Tempo;1\n"
                                      "1;3,840;End_track\n0;0;End_of_file\n")),
        "1, 960, Tempo, 600000\n1, 1920, Tempo, 1\n1, 3840, End_track");
}
