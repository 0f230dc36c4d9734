/* What holds for the input and output of every command. */
#include <unistd.h>

#include "base/unicode.h"
#include "support/commands.h"

#define HOSTILE_TEXT "fixtures/hostile-text.mid"

/* The commands that write rows, each with an argument that it needs or can do with. */
static const struct {
    const char *name;
    const char *argument;
} commands[] = {
    {"info", "--fps=30"}, {"events", "--fps=30"}, {"notes", "--fps=30"}, {"tempo", "--fps=30"},
    {"tempo", "--raw"},   {"at", "end"},          {"step", "--by=beat"},
};

static void expect_no_controls(const char *text, size_t size)
{
    for (size_t index = 0; index < size;) {
        const uint32_t character = unicode_read(text, size, &index);

        EXPECT_THAT(character == '\n' ||
                        (character != UNICODE_INVALID && !unicode_is_control(character)),
                    "U+%04X ends at byte %zu", character, index);
    }
}

/* Also fails on a cell that a spreadsheet would take for a formula. */
static size_t count_csv_cells(const char *line)
{
    size_t count = 1;
    bool is_quoted = false;

    for (const char *cell = line; *line; line++) {
        if (line == cell + strspn(cell, "\" ") && strchr("=+-@", *line))
            EXPECT_THAT(*line == '-' && strspn(line + 1, "0123456789") == strcspn(line + 1, ","),
                        "a formula: %s", cell);
        is_quoted ^= *line == '"';
        if (*line == ',' && !is_quoted) {
            count++;
            cell = line + 1;
        }
    }
    EXPECT(!is_quoted);
    return count;
}

TEST_EACH(csv_and_json_are_well_formed_and_have_the_same_rows, commands)
{
    static const char *const paths[] = {EVERY_EVENT, HOSTILE_TEXT};

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const char *json = output_of(row->name, paths[i], row->argument, "--json");
        const char *csv = output_of(row->name, paths[i], row->argument, "--csv");

        expect_json_lines(json);
        ck_assert_uint_gt(count_lines(json), 0);
        ck_assert_uint_eq(count_lines(csv), count_lines(json) + 1);
        for (size_t line = 1; line < count_lines(csv); line++)
            EXPECT(count_csv_cells(line_of(csv, line)) == count_csv_cells(line_of(csv, 0)));
    }
}

TEST_EACH(no_control_from_a_file_or_its_name_is_written, commands)
{
    static const char *const formats[] = {"--color=never", "--csv", "--json"};
    const char *source =
        test_format("%s\ncut 1", file_contents("fixtures/hostile-text.smf.txt", NULL));
    const char *path = scratch_song("\033]0;\xFF\a.mid", source);

    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        const struct outcome outcome = run(row->name, path, row->argument, formats[i]);

        ck_assert_int_eq(outcome.status, 0);
        EXPECT_CONTAINS(outcome.err, "[truncated]");
        expect_no_controls(outcome.out, outcome.out_size);
        expect_no_controls(outcome.err, strlen(outcome.err));
    }
}

TEST(hostile_text_is_kept_as_text)
{
    EXPECT_CONTAINS(output_of("info", HOSTILE_TEXT), "\\x1B[2Jwiped");
    EXPECT_CONTAINS(output_of("events", HOSTILE_TEXT, "--csv"), ",'=1+1,");
    EXPECT_CONTAINS(output_of("events", HOSTILE_TEXT, "--json"), "\"a\\\"b\\\\c,d\\ne\"");
}

TEST_EACH(a_song_with_no_tracks_is_no_trouble, commands)
{
    expect_json_lines(
        output_of(row->name, scratch_song("song.mid", "header 1 96"), row->argument, "--json"));
}

TEST_EACH(a_full_disk_is_reported, commands)
{
    const struct outcome outcome =
        run_command(&(struct launch){.output_path = "/dev/full"},
                    COMMAND(MIDISCOPE, row->name, WORKED_EXAMPLE, row->argument));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "cannot write");
}

/* Six thousand million rows, were they all written. */
TEST(a_closed_pipe_ends_the_work_quietly)
{
    const char *path = scratch_song("song.mid", "header 0 1; track; 250000000 end");
    const struct launch launch = {.output_is_closed_pipe = true};
    const struct outcome step = run_command(&launch, COMMAND(MIDISCOPE, "step", path));
    const struct outcome grid =
        run_command(&launch, COMMAND(MIDISCOPE, "tempo", path, "--grid=clock"));

    ck_assert(step.status == 2 && grid.status == 2);
    ck_assert_str_eq(step.err, "");
    ck_assert_str_eq(grid.err, "");
}

TEST(a_dash_is_standard_input_and_a_pipe_may_be_long)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 text 20*3000000; 96 end");
    const struct outcome outcome =
        run_command(&(struct launch){.input_path = path},
                    COMMAND("sh", "-c", "cat | \"$0\" info - --json", MIDISCOPE));

    EXPECT_FIELDS(quiet_output(outcome), "file=- events=2 ticks=96");
}

TEST(damage_is_a_warning_and_many_of_a_kind_fold_into_one)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 repeat 300 1 hex F8");
    const struct outcome outcome = run("info", path, "--json");

    ck_assert_int_eq(outcome.status, 0);
    EXPECT_FIELDS(outcome.out, "ticks=299");
    ck_assert_uint_eq(count_lines(outcome.err), 1);
    EXPECT_CONTAINS(outcome.err, "(and 299 more) [system-message]");
}

TEST(a_pipe_gets_colour_only_when_asked)
{
    EXPECT_LACKS(output_of("events", WORKED_EXAMPLE), "\033");
    EXPECT_CONTAINS(output_of("events", WORKED_EXAMPLE, "--color=always"), "\033[");
    EXPECT_LACKS(output_of("events", WORKED_EXAMPLE, "--color=always", "--csv"), "\033");
}

TEST(text_stays_aligned_past_the_rows_that_were_measured)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 repeat 6000 96 on 1 60 80");
    const char *text = output_of("events", path);

    ck_assert_uint_eq(strlen(line_of(text, 1)), strlen(line_of(text, 6000)));
}

/* ASan reserves far more address space than any such limit. */
#ifndef SANITIZED
TEST(a_file_that_memory_cannot_hold_is_refused)
{
    const char *path = scratch_song("song.mid", "header 0 96; track; 0 note 1 C4 80 96");

    ck_assert_int_eq(truncate(path, 1 << 30), 0);

    const struct outcome outcome =
        run_command(&(struct launch){0}, COMMAND("sh", "-c", "ulimit -v 200000; exec \"$@\"", "sh",
                                                 MIDISCOPE, "info", path));

    ck_assert_int_eq(outcome.status, 2);
    EXPECT_CONTAINS(outcome.err, "memory");
}
#endif
