#include <unistd.h>

#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/finding_report.h"
#include "cli/output/report.h"
#include "cli/output/status_line.h"
#include "common/hints.h"

enum {
    SHOWN_PER_CODE_IN_TEXT = 3,
    SHOWN_PER_CODE_IN_ROWS = 20,
    QUIET_NS = 300000000
};

static const struct option option_ignore = {
    .name = "ignore", .value_name = "CODE", .help = "Leave out these findings: one, or a,b,c"};
static const struct option option_fail_on = {
    .name = "fail-on",
    .value_name = "LEVEL",
    .choices =
        CHOICE_LIST("note", "suspect", "warning", "error"), /* in the order of enum severity */
    .help = "Exit with 1 at this level or above (default warning)",
};
static const struct option option_all = {
    .name = "all", .help = "Show notes in full, and up to 100 of each finding"};

struct survey {
    const struct invocation *invocation;
    struct song_options song_options;
    struct finding_report report;
    struct table table;
    struct status_line progress;
    struct finding_totals totals;
    size_t files_checked;
    size_t sequence_count; /* of the last file, if it has several */
};

static enum severity failing_level(const struct invocation *invocation)
{
    return (enum severity)option_choice(invocation, &option_fail_on, SEVERITY_WARNING);
}

static bool read_report(const struct invocation *invocation, struct finding_report *report)
{
    const bool is_text = chosen_format(invocation) == FORMAT_TEXT;
    struct failure failure;

    /* Nearly every file has notes, and over many files they would bury the rest. */
    report->notes = invocation->operands.count > 1 ? NOTES_LEFT_OUT : NOTES_BRIEF;
    report->most_per_code = is_text ? SHOWN_PER_CODE_IN_TEXT : SHOWN_PER_CODE_IN_ROWS;
    if (option_is_given(invocation, &option_all) || failing_level(invocation) == SEVERITY_NOTE)
        report->notes = NOTES_FULL;
    if (option_is_given(invocation, &option_all))
        report->most_per_code = FINDINGS_KEPT_PER_CODE;
    for (size_t i = 0; i < invocation->options.count; i++) {
        const struct given_option *given = &invocation->options.items[i];

        if (given->option == &option_ignore &&
            !finding_codes_named(given->value, report->is_ignored, &failure)) {
            report_misuse(invocation->command, "--ignore: %s", with_hint(&failure));
            return false;
        }
    }
    return true;
}

static void write_file(struct survey *survey, const char *path, const struct checker *checker)
{
    struct output *output = survey->invocation->output;

    if (survey->table.format == FORMAT_TEXT)
        write_findings(output, &survey->report, path, checker);
    else
        write_finding_rows(&survey->table, &survey->report, path, checker);
    finding_report_count(&survey->report, path, checker, &survey->totals);
    survey->files_checked++;
    survey->sequence_count = checker->song->file_track_count - checker->song->track_count + 1;
}

static bool check_opened(struct survey *survey, size_t file_index, const struct song *song,
                         struct failure *failure)
{
    const struct progress whole = status_line_progress(&survey->progress, "checking");
    const struct progress part =
        progress_part(&whole, file_index, file_index + 1, survey->invocation->operands.count);
    struct checker checker;

    if (!checker_run(&checker, song, &part, failure))
        return false;
    if (survey->report.notes != NOTES_LEFT_OUT || survey->table.format != FORMAT_TEXT ||
        checker_count_from(&checker, SEVERITY_SUSPECT) > 0)
        status_line_clear(&survey->progress);
    write_file(survey, survey->invocation->operands.items[file_index], &checker);
    checker_close(&checker);
    return true;
}

static void check_file(struct survey *survey, size_t file_index)
{
    const char *path = survey->invocation->operands.items[file_index];
    struct failure failure;
    struct song song;
    bool is_checked = song_open(&song, path, &survey->song_options, &failure);

    if (is_checked) {
        is_checked = check_opened(survey, file_index, &song, &failure);
        song_close(&song);
    }
    output_flush(survey->invocation->output);
    if (!is_checked) {
        status_line_clear(&survey->progress);
        report("%s: %s", path, failure.message);
    }
}

static void write_verdict(const struct survey *survey)
{
    const struct invocation *invocation = survey->invocation;
    const size_t unread = invocation->operands.count - survey->files_checked;
    struct output *output = invocation->output;

    if (survey->report.notes == NOTES_LEFT_OUT)
        write_note_tally(output, &survey->totals);
    if (invocation->operands.count == 1)
        output_styled(output, STYLE_STRONG, invocation->operands.items[0]);
    else
        text_format(&output->text, "%zu file%s", survey->files_checked,
                    PLURAL(survey->files_checked));
    text_add(&output->text, ": ");
    write_finding_totals(output, &survey->totals);
    if (unread > 0)
        text_format(&output->text, "; %zu more could not be read", unread);
    if (invocation->operands.count == 1 && survey->sequence_count > 1)
        text_format(&output->text, " in sequence %u of %zu", MAX(survey->song_options.sequence, 1),
                    survey->sequence_count);
    output_end_line(output);
}

static enum exit_status status_of(const struct survey *survey)
{
    if (survey->files_checked < survey->invocation->operands.count)
        return EXIT_TROUBLE;
    for (enum severity level = failing_level(survey->invocation); level < SEVERITY_COUNT; level++) {
        if (survey->totals.counts[level] > 0)
            return EXIT_FOUND;
    }
    return EXIT_DONE;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct survey survey = {.invocation = invocation,
                            .progress = status_line_start(STDERR_FILENO, QUIET_NS)};

    if (!read_song_options(invocation, &survey.song_options) ||
        !read_report(invocation, &survey.report))
        return EXIT_TROUBLE;
    table_open(&survey.table, invocation->output, chosen_format(invocation));
    add_finding_columns(&survey.table);
    for (size_t i = 0; i < invocation->operands.count && output_is_open(invocation->output); i++)
        check_file(&survey, i);
    status_line_clear(&survey.progress);
    if (survey.table.format != FORMAT_TEXT)
        table_close(&survey.table);
    else if (survey.files_checked > 0)
        write_verdict(&survey);
    return status_of(&survey);
}

const struct command command_check = {
    .name = "check",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .task = TASK_JUDGE_FILE,
    .summary = "Say what is wrong with files, where, and how to fix it",
    .description =
        "An error lost data or left a value unusable. A warning makes players disagree.\n"
        "A suspect is legal, but very likely not what was meant. A note is legal and\n"
        "common; with several files notes are only counted. Each comes with the `fix`\n"
        "command that repairs it, if there is one. Exits with 1 for an error or a\n"
        "warning, and with 2 if a file cannot be read. `midiscope explain CODE` says more.",
    .example = "midiscope check music/*.mid --ignore stuck-note",
    .options =
        OPTION_LIST(&option_ignore, &option_fail_on, &option_all, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
