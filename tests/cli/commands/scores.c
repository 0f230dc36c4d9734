/* The commands on NMF and Ratioscore. */
#include "support/scores.h"
#include "support/commands.h"

#define TUNE "fixtures/scores/tune.txt"
#define PHRASE "fixtures/scores/phrase.nmf"

static const char *scratch_score(const char *lines)
{
    const struct text *bytes = ratioscore_bytes(lines);

    return scratch_file("score.mid", bytes->bytes, bytes->length);
}

TEST(info_names_the_format_and_states_the_shift)
{
    EXPECT_FIELDS(output_of("info", TUNE, "--json"), "container=ratioscore notes=9 seconds=3.75");
    EXPECT_FIELDS(output_of("info", PHRASE, "--json"), "container=nmf division=768 shift_ticks=48");
    EXPECT_CONTAINS(output_of("info", PHRASE), "shift   48 ticks = 0.031250 s later");
}

TEST(an_event_has_the_offset_of_its_source)
{
    const char *rows = output_of("events", PHRASE, "--json", "--type", "note_on,end_of_track");

    EXPECT_FIELDS(line_of(rows, 0), "tick=0 key=71 record=1 reference=0 weight=-1 offset=24");
    EXPECT_FIELDS(line_of(rows, count_lines(rows) - 1), "type=end_of_track offset=null");
}

TEST(the_options_change_how_nmf_is_played)
{
    const char *rows = output_of("notes", PHRASE, "--json", "--grace-slot", "100", "--grace-gap",
                                 "-10", "--art-scale", "1/2", "--art-bumper=700", "--art-gap=100");

    EXPECT_FIELDS(line_of(rows, 0), "tick=0 end_tick=90");
    EXPECT_FIELDS(line_of(rows, 1), "tick=100 end_tick=768");
    EXPECT_FIELDS(line_of(rows, 2), "tick=100 end_tick=1636");
    EXPECT_FIELDS(line_of(rows, 4), "tick=1636 end_tick=2404");
}

static const struct {
    const char *option;
    const char *words;
} misuses[] = {
    {"--grace-slot=0", "--grace-slot"},
    {"--grace-gap=48", "leaves nothing of a slot of 48 ticks"},
    {"--art-scale=1/3", "takes eighths"},
    {"--art-gap=x", "takes a number of ticks"},
};

TEST_EACH(a_bad_option_is_refused, misuses)
{
    const struct outcome outcome = run("notes", PHRASE, row->option);

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, row->words);
}

TEST(a_mistake_is_a_warning_beside_the_rest)
{
    const struct outcome outcome = run("notes", scratch_score("**ratio;1/0;2;3/0;*-"), "--json");

    ck_assert_int_eq(outcome.status, 0);
    EXPECT_FIELDS(outcome.out, "key=72 seconds=1");
    EXPECT_CONTAINS(outcome.err, "line 2, column 1: error: '1/0' divides by zero; it is read as a "
                                 "rest (and 1 more) [zero-denominator]\n");
}

TEST(check_says_nothing_of_the_rendering)
{
    EXPECT_CONTAINS(output_of("check", TUNE, PHRASE, "--all"), "2 files: no findings");
}

TEST(check_shows_the_line_and_marks_the_token)
{
    const char *path = scratch_score("**recip|**text|**ratio;4|\033|3/0;*-|*-|*-");
    const struct outcome outcome = run("check", path);

    ck_assert_int_eq(outcome.status, 1);
    EXPECT_CONTAINS(outcome.out, "error[zero-denominator]: line 2, column 5\n");
    EXPECT_CONTAINS(outcome.out, "  2 | 4       \\x1B    3/0\n"
                                 "    |                 ^^^\n");
    EXPECT_FIELDS(run("check", path, "--json").out, "line=2 column=5 offset=27 size=3");
}

TEST(check_keeps_a_fault_far_along_a_line_in_sight)
{
    struct text *filler = test_text();

    text_add_repeated(filler, 'x', 5000);

    const char *path =
        scratch_score(test_format("**text|**ratio;%s|3/0;*-|*-", text_string(filler)));

    EXPECT_CONTAINS(run("check", path).out, "  2 | ...xxxxxxxxxxxxxxxxxxxxxxxxxxxx 3/0\n"
                                            "    |                                 ^^^\n");
}

TEST(check_names_the_record_of_a_note_that_overlaps)
{
    const struct text *bytes = nmf_bytes(&(struct nmf_source){
        .section_count = 1, .record_count = 2, .records = {{48, 96, 0}, {0, 96, 0}}});

    EXPECT_FIELDS(output_of("check", scratch_file("a", bytes->bytes, bytes->length), "--json"),
                  "code=overlapping-note record=1 offset=20 size=16 tick=384");
}

TEST(fix_writes_the_rendering)
{
    const char *path = scratch_path("tune.mid");

    ck_assert_str_eq(output_of("fix", TUNE, "-o", path),
                     test_format("Wrote %s, with these changes:\n  - render the score as a MIDI "
                                 "file, as the other commands show it\n",
                                 path));
    ck_assert_str_eq(notes_in_seconds(song_at(path)), notes_in_seconds(song_at(TUNE)));
}

TEST(a_score_longer_than_the_preview_is_read_from_a_file)
{
    struct text *lines = test_text();

    text_add(lines, "**ratio;");
    while (lines->length < BUFFER_PREVIEW_BYTES)
        text_add(lines, "!! a long preface that is not played;");
    text_add(lines, "1;*-");
    EXPECT_FIELDS(output_of("info", scratch_score(text_string(lines)), "--json"), "notes=1");
}

static const struct {
    const char *lines;
    const char *words;
} refusals[] = {
    {"!! Bach;**kern;4c;*-", "Humdrum text with no **ratio or **drum spine"},
    {"\"**dtime\"|\"**ratio\";\"1\"|\"1\"", "its tokens in quotes"},
};

TEST_EACH(a_near_score_is_refused_with_the_cause, refusals)
{
    const struct outcome outcome = run("info", scratch_score(row->lines));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, row->words);
}

TEST(rows_show_the_scores_own_columns_in_every_format)
{
    ck_assert_str_eq(words_of(output_of("events", TUNE, "--type", "note_on"), 4),
                     "43200 43.2 1:2:19200 0.900000 q 8 5/3 2 1 Note On F#4 (66) velocity 64");
    EXPECT_CONTAINS(output_of("notes", PHRASE, "--csv"), "seconds,record,reference,weight,");
    EXPECT_CONTAINS(words_of(output_of("step", TUNE, "--count", "1"), 0), "played time line token");
    EXPECT_FIELDS(line_of(output_of("notes", PHRASE, "--json"), 3),
                  "key=67 record=3 reference=96 articulation=3 offset=56");
}

TEST(diff_names_the_lines_that_a_renderer_mistimed)
{
    const char *early = "fixtures/scores/tune-early.mid";
    const char *text = run("diff", TUNE, early).out;

    EXPECT_FIELDS(run("diff", TUNE, early, "--json").out,
                  "first.line=9 first.differs_in=end first_start.line=12 first_start.token=7/4 "
                  "first_start_b.seconds=1.75 explained_by.0=tempo-early");
    EXPECT_CONTAINS(text, "line 9, column 3\n");
    EXPECT_CONTAINS(text, "The first to start out of time is G4 (67).");
    EXPECT_FIELDS(run("diff", early, TUNE, "--json").out, "first_b.line=9");
}

TEST(diff_names_the_line_of_a_note_left_out)
{
    const char *midi = scratch_song(
        "b.mid", "header 0 96; track; 0 tempo 1000000; 0 note 1 C4 64 96; 48 note 1 D2 64 9");

    EXPECT_FIELDS(run("diff", scratch_score("**ratio;1;2;*-"), midi, "--json").out,
                  "first.differs_in=only_b first_start.differs_in=only_a first_start.line=3");
}

static const char *const hits[] = {"on 10 36 64", "note 10 36 64 48"};

TEST_EACH(a_hit_may_be_rendered_at_any_length, hits)
{
    const char *midi = scratch_song("b.mid", test_format("header 0 96; track; 0 %s; 96 end", *row));

    EXPECT_FIELDS(output_of("diff", scratch_score("**drum;36;*-"), midi, "--json"), "same=true");
}
