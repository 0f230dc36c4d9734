#include "check/finding.h"
#include "support/checked.h"
#include "support/commands.h"

#define OFF_BAR "fixtures/findings/signature-off-bar.mid"
#define NO_TEMPO "fixtures/findings/no-tempo.mid"
#define TRUNCATED "fixtures/findings/truncated.mid"
#define SUSPECT "fixtures/findings/late-program.mid"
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
    ck_assert_str_eq(
        outcome.out,
        "-: warning[signature-off-bar]: track 1, bar 2:1:0, 1.990 s, byte 45\n"
        "  3/4 begins 2 ticks before bar 2 is due; bar 1 is cut short and later bar\n"
        "  lines move. Did the exporter round?\n"
        "  41 | 60 80 3C 40 82 1E FF 58 04 03 02 18 08 82 20 FF 2F\n"
        "     |             ^^^^^^^^^^^^^^^^^^^^^^^^^^\n"
        "  help: Run `midiscope fix --mend signature-off-bar` to move the signature to\n"
        "        the nearest bar line. If the short bar is meant, give it a signature of\n"
        "        its own with `--signature`.\n"
        "  run:  midiscope fix - -o fixed.mid --mend signature-off-bar\n"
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
    {COMMAND(MIDISCOPE, "check", SUSPECT), 0,
     "  run:  midiscope fix " SUSPECT " -o late-program.fixed.mid --mend late-program\n"},
    {COMMAND(MIDISCOPE, "check", SUSPECT, "--fail-on", "suspect"), 1, "1 suspect"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO, "--fail-on", "suspect"), 0, "1 note"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO), 0, "note[no-tempo]"},
    {COMMAND(MIDISCOPE, "check", NO_TEMPO, "--fail-on", "note"), 1, "help:"},
    {COMMAND(MIDISCOPE, "check", OFF_BAR, "--fail-on", "error"), 0, "1 warning"},
    {COMMAND(MIDISCOPE, "check", TRUNCATED, "--fail-on", "error"), 1, "1 error"},
    {COMMAND(MIDISCOPE, "check", OFF_BAR, TRUNCATED, NO_TEMPO, "--ignore", "truncated", "--ignore",
             "no-tempo,signature-off-bar,ends-inside-bar"),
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
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 tempo 500000; 0 signature "
                                                "4/4; 0 repeat 500 1 hex F8; 500 note 1 C4 80 268");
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

/* Whatever `fix` a finding carries must remove it, through the command line itself. */
TEST_EACH(a_finding_carries_its_repair, finding_kinds)
{
    const char *path = finding_fixture(row, "");
    const char *rows = run("check", path, "--json").out;
    const char *code = test_format("\"code\":\"%s\"", row->name);
    const char *words[16] = {MIDISCOPE, "fix", path, "-o", scratch_path("fixed.mid")};
    size_t line = 0;

    while (!strstr(line_of(rows, line), code))
        line++;
    if (strstr(line_of(rows, line), "\"fix\":null")) {
        ck_assert(!row->mend && !row->request);
        return;
    }
    for (size_t i = 0; i < 10; i++) {
        const char *quoted = json_field(line_of(rows, line), test_format("fix.%zu", i));

        words[5 + i] = quoted ? test_format("%.*s", (int)strlen(quoted) - 2, quoted + 1) : NULL;
    }
    ck_assert_int_eq(run_command(&(struct launch){0}, words).status, 0);
    if (row != &finding_kinds[FINDING_UNKNOWN_CHUNK])
        EXPECT_LACKS(run("check", words[4], "--json").out, code);
}

TEST(the_ready_command_quotes_any_file_name)
{
    const char *path =
        scratch_song("it's $(a)\033.mid", "header 0 96; track; 0 on 1 C4 80; 384 end");
    const char *command =
        line_of(strstr(run("check", path).out, "run:  midiscope") + strlen("run:  midiscope"), 0);
    const char *script = test_format("m=$PWD/" MIDISCOPE "; cd %s && $m%s && ls *.fixed.mid",
                                     scratch_path(""), command);

    EXPECT_LACKS(command, "\033");
    EXPECT_CONTAINS(quiet_output(run_command(&(struct launch){0}, COMMAND("bash", "-c", script))),
                    "it's $(a)\033.fixed.mid\n");
}
