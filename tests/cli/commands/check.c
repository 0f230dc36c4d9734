#include "check/finding.h"
#include "support/checked.h"
#include "support/commands.h"

#define OFF_BAR "fixtures/findings/signature-off-bar.mid"
#define NO_TEMPO "fixtures/findings/no-tempo.mid"
#define TRUNCATED "fixtures/findings/truncated.mid"
#define SOUND "fixtures/findings/stuck-note.near.mid"

static void expect_narrow(const char *text)
{
    for (size_t i = 0; i < count_lines(text); i++)
        EXPECT_THAT(strlen(line_of(text, i)) <= 80, "too wide: %s", line_of(text, i));
}

TEST(text_gives_the_place_the_bytes_and_the_repair)
{
    const struct outcome outcome =
        run_command(&(struct launch){.input_path = OFF_BAR}, COMMAND(MIDISCOPE, "check", "-"));

    ck_assert_int_eq(outcome.status, 1);
    ck_assert_str_eq(outcome.out,
                     "-: warning[signature-off-bar]: track 1, bar 2:1:0, 1.990 s, byte 45\n"
                     "  3/4 begins 2 ticks before bar 2 is due; bar 1 is cut short and later bar\n"
                     "  lines move. Did the exporter round?\n"
                     "  41 | 60 80 3C 40 82 1E FF 58 04 03 02 18 08 00 FF 2F 00\n"
                     "     |             ^^^^^^^^^^^^^^^^^^^^^^^^^^\n"
                     "  help: Move it to a bar line, or give the short bar a signature of its own\n"
                     "        with `midiscope fix --signature POS@N/D`.\n"
                     "\n"
                     "-: 1 warning\n");
}

TEST(a_row_has_the_fields_that_apply)
{
    const char *rows = run("check", OFF_BAR, NO_TEMPO, SOUND, "--json").out;

    expect_json_lines(rows);
    ck_assert_uint_eq(count_lines(rows), 2);
    EXPECT_FIELDS(line_of(rows, 0), "file=" OFF_BAR " code=signature-off-bar severity=warning "
                                    "count=1 track=1 offset=45 size=9 tick=382 seconds=1.989583");
    EXPECT_FIELDS(line_of(rows, 1), "code=no-tempo severity=note");
    ck_assert(!json_field(line_of(rows, 1), "tick") && !json_field(line_of(rows, 1), "offset"));
    ck_assert_uint_eq(count_lines(run("check", OFF_BAR, NO_TEMPO, "--csv").out), 3);
}

static const struct {
    const char *const *words;
    int status;
    const char *says;
} verdicts[] = {
    {COMMAND(MIDISCOPE, "check", SOUND), 0, "no findings"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO), 0, "note[no-tempo]"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO, "--fail-on", "note"), 1, "help:"},
    {COMMAND(MIDISCOPE, "check", OFF_BAR, "--fail-on", "error"), 0, "1 warning"},
    {COMMAND(MIDISCOPE, "check", TRUNCATED, "--fail-on", "error"), 1, "1 error"},
    {COMMAND(MIDISCOPE, "check", OFF_BAR, TRUNCATED, NO_TEMPO, "--ignore", "truncated", "--ignore",
             "no-tempo,signature-off-bar"),
     0, "3 files: no findings"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO, NO_TEMPO), 0, "no-tempo.mid and 1 more"},
    {COMMAND(MIDISCOPE, "check", "README.md", OFF_BAR), 2, "1 warning; 1 more could not be read"},
    {COMMAND(MIDISCOPE, "check", "fixtures/findings/tempo-outside-first-track.near.mid"), 0,
     "in sequence 1 of 2"},
};

TEST_EACH(the_status_follows_the_worst_that_counts, verdicts)
{
    const struct outcome outcome = run_command(&(struct launch){0}, row->words);

    ck_assert_int_eq(outcome.status, row->status);
    EXPECT_CONTAINS(outcome.out, row->says);
}

TEST(a_mistyped_code_is_refused)
{
    const struct outcome outcomes[] = {run("check", SOUND, "--ignore", "no-temp"),
                                       run("explain", "no-temp")};

    for (size_t i = 0; i < COUNT_OF(outcomes); i++) {
        ck_assert_int_eq(outcomes[i].status, 2);
        EXPECT_CONTAINS(outcomes[i].err, "did you mean 'no-tempo'");
    }
}

TEST(many_of_one_code_fold_into_a_count)
{
    const char *path = scratch_song(
        "song.mid", "header 0 96; track; 0 tempo 500000; 0 signature 4/4; 0 repeat 500 1 hex F8");
    const char *rows = run("check", path, "--json").out;

    EXPECT_CONTAINS(run("check", path).out, "(And 497 more.)");
    ck_assert_uint_eq(count_lines(rows), 20);
    EXPECT_FIELDS(line_of(rows, 19), "count=500 tick=19");
    ck_assert_uint_eq(count_lines(run("check", path, "--json", "--all").out), 100);
}

TEST(a_file_name_is_no_control_sequence)
{
    const char *path = scratch_song("\033[2J.mid", "header 0 96; track; 0 tempo 0");

    EXPECT_LACKS(run("check", path, path).out, "\033");
}

TEST_EACH(each_code_is_reported_and_explained_in_80_columns, finding_kinds)
{
    const char *page = output_of("explain", row->name);
    const struct launch launch = {.input_path = finding_fixture(row, "")};
    const char *report = run_command(&launch, COMMAND(MIDISCOPE, "check", "-", "--all")).out;

    EXPECT_CONTAINS(report, test_format("%s[%s]", severity_name(row->severity), row->name));
    EXPECT_CONTAINS(page, row->title);
    expect_narrow(page);
    expect_narrow(report);
}

TEST(explain_alone_lists_every_code)
{
    const char *list = output_of("explain");

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        EXPECT_CONTAINS(list, test_format("  %s ", finding_kinds[code].name));
    expect_narrow(list);
}

TEST(the_manual_is_in_step_with_the_table)
{
    const char *tool = BUILD_DIRECTORY "/tools/findings_page";

    EXPECT_THAT(strcmp(run_command(&(struct launch){0}, COMMAND(tool)).out,
                       file_contents("doc/findings.md", NULL)) == 0,
                "run: %s >doc/findings.md", tool);
}
