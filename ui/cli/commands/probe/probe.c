#include "base/unicode.h"
#include "cli/commands/commands.h"
#include "cli/commands/probe/probe_folder.h"
#include "cli/commands/probe/probe_run.h"
#include "cli/commands/probe/report_card.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"

#define USUAL_LIMIT_SECONDS ratio_whole(20)

static const struct option option_output = {
    .name = "output",
    .letter = 'o',
    .value_name = "DIR",
    .help = "Write the probe files and their right answers to this folder"};
static const struct option option_force = {.name = "force",
                                           .help = "Replace other files of those names"};
static const struct option option_run = {
    .name = "run",
    .value_name = "COMMAND",
    .help = "Run this shell command on each file. {} is the file, and {out} is where to write MIDI "
            "or audio; without {out}, what it prints is read"};
static const struct option option_timeout = {
    .name = "timeout",
    .value_name = "SECONDS",
    .help = "Stop the command after this long on one file (default 20)"};
static const struct option option_within = {
    .name = "within",
    .value_name = "SECONDS",
    .help = "The tolerance of each time (default 0.002, or 0.02 for audio)"};

static const struct column player = {.name = "player"};
static const struct column verdict = {.name = "verdict"};
static const struct column overhead = {.name = "overhead"};
static const struct column tail = {.name = "tail"};
static const struct column unexplained = {.name = "unexplained"};
static const struct column files = {.name = "files"};
static const struct column file_name = {.name = "file"};
static const struct column result = {.name = "result"};
static const struct column detail = {.name = "detail"};

static bool is_unexplained(const struct sitting *sitting, enum probe_kind kind)
{
    for (size_t i = 0; i < sitting->answer_count; i++) {
        if (sitting->answers[i].file == &sitting->files[kind] &&
            answer_is_unexplained(&sitting->judgement.reports[i]))
            return true;
    }
    return false;
}

static void write_file_results(struct table *table, const struct sitting *sitting)
{
    table_begin_list(table, &files);
    for (enum probe_kind kind = 0; kind < PROBE_COUNT; kind++) {
        struct text text = TEXT_ON_STACK(2048);

        table_begin_object(table, NULL);
        text_format(&text, "%s.mid", sitting->files[kind].name);
        table_text(table, &file_name, &text);
        table_word(table, &result,
                   is_unexplained(sitting, kind) ? "unexplained"
                                                 : outcome_names[sitting->results[kind].outcome]);
        text_clear(&text);
        add_file_result(&text, sitting, kind);
        table_text(table, &detail, &text);
        table_end_object(table);
    }
    table_end_list(table);
}

static void write_row(struct table *table, const struct sitting *sitting, size_t index)
{
    const struct judgement *judgement = &sitting->judgement;
    const bool is_found = judgement->verdicts[index] == VERDICT_FOUND;

    table_word(table, &player, players[index].name);
    table_word(table, &verdict, verdict_names[judgement->verdicts[index]]);
    if (is_found && players[index].clock.oversleeps)
        table_ratio(table, &overhead, judgement->best.overhead_seconds);
    if (is_found && players[index].span.adds_tail)
        table_ratio(table, &tail, judgement->best.tail_seconds);
    if (&players[index] == CORRECT_PLAYER)
        table_boolean(table, &unexplained, judgement->has_unexplained);
    if (&players[index] == CORRECT_PLAYER && table->format == FORMAT_JSON)
        write_file_results(table, sitting);
    table_end_row(table);
}

static void write_rows(const struct invocation *invocation, const struct sitting *sitting)
{
    struct table table;

    table_open(&table, invocation->output, chosen_format(invocation));
    table_add_columns(&table, COLUMN_LIST(&player, &verdict, &overhead, &tail, &unexplained));
    for (size_t i = 0; i < player_count; i++)
        write_row(&table, sitting, i);
    table_close(&table);
}

static bool unit_is_in_doubt(const struct sitting *sitting)
{
    for (size_t i = 0; i < sitting->answer_count; i++) {
        const struct answer_report *answer = &sitting->judgement.reports[i];

        if (sitting->answers[i].is_unit_assumed && !answer->is_explained &&
            answer->ratio > LIST_MOST_STRETCH) {
            report(
                "the answer for %s.mid names no unit, and is %.0f times too long to be in seconds; "
                "say which with --unit, or with a header such as time_ms",
                sitting->answers[i].file->name, answer->ratio);
            return true;
        }
    }
    return false;
}

/* If no answer can be read, the command is more likely wrong than the program. */
static enum exit_status status_of(const struct sitting *sitting)
{
    if (sitting->answer_count == 0 && sitting->results[0].outcome == OUTCOME_UNREADABLE)
        return EXIT_TROUBLE;
    return sitting->judgement.has_fault || sitting_has_failure(sitting) ||
                   sitting->answer_count == 0
               ? EXIT_FOUND
               : EXIT_DONE;
}

static enum exit_status judge(const struct invocation *invocation, struct sitting *sitting)
{
    if (!judgement_make(&sitting->judgement, sitting->answers, sitting->answer_count)) {
        report_no_memory();
        return EXIT_TROUBLE;
    }
    if (unit_is_in_doubt(sitting))
        return EXIT_TROUBLE;
    if (chosen_format(invocation) == FORMAT_TEXT)
        write_report_card(invocation->output, sitting);
    else
        write_rows(invocation, sitting);
    return status_of(sitting);
}

static void write_instructions(struct output *output, const struct sitting *sitting,
                               const char *folder)
{
    struct text text = {0};

    text_add(&text, "The folder ");
    unicode_add_visible(&text, folder, strlen(folder));
    text_format(&text,
                " now has %s.mid, %s.mid and %s.mid. The right notes of each are in "
                "NAME.right.csv, and its length in NAME.right.txt.",
                sitting->files[0].name, sitting->files[1].name, sitting->files[2].name);
    say(output, STYLE_PLAIN, &text);
    text_add(&text, "Play each file, and save what comes of it beside it: a recording as NAME.wav "
                    "or NAME-out.mid, a list of note times as NAME.csv, or the length as NAME.txt. "
                    "Then run `midiscope probe` on the folder.");
    say_next(output, STYLE_PLAIN, &text);
}

static bool are_arguments_sound(const struct invocation *invocation)
{
    const char *command = option_value(invocation, &option_run);
    const bool has_task = command || option_is_given(invocation, &option_output);

    if (has_task == (invocation->operands.count > 0))
        report_misuse(
            invocation->command,
            has_task
                ? "a folder of answers goes with neither --run nor -o"
                : "give --run 'COMMAND {}', or -o DIR to write the files, or a folder of answers");
    else if (command && !strstr(command, "{}"))
        report_misuse(invocation->command,
                      "--run needs {} in the command, where the file's name goes");
    else if (!command && option_is_given(invocation, &option_timeout))
        report_misuse(invocation->command, "--timeout needs a --run to apply to");
    else
        return true;
    return false;
}

static enum exit_status sit(const struct invocation *invocation, struct sitting *sitting)
{
    const char *command = option_value(invocation, &option_run);
    const char *folder = option_value(invocation, &option_output);
    struct ratio limit_seconds = USUAL_LIMIT_SECONDS;
    struct ratio within_seconds = ratio_whole(-1);

    if (!read_evidence_options(invocation, &sitting->options) ||
        !option_seconds(invocation, &option_timeout, &limit_seconds) ||
        !option_seconds(invocation, &option_within, &within_seconds))
        return EXIT_TROUBLE;
    sitting->within_seconds = ratio_approximate(within_seconds);
    if (folder && !probe_folder_write(sitting, folder, option_is_given(invocation, &option_force)))
        return EXIT_TROUBLE;
    if (folder && !command) {
        if (chosen_format(invocation) == FORMAT_TEXT)
            write_instructions(invocation->output, sitting, folder);
        return EXIT_DONE;
    }
    if (command ? !probe_run(sitting, command, limit_seconds)
                : !probe_folder_read(sitting, invocation->operands.items[0]))
        return EXIT_TROUBLE;
    return judge(invocation, sitting);
}

static enum exit_status run(const struct invocation *invocation)
{
    enum exit_status status = EXIT_TROUBLE;
    struct failure failure;

    if (!are_arguments_sound(invocation))
        return EXIT_TROUBLE;

    struct sitting *sitting = calloc(1, sizeof *sitting);

    if (!sitting) {
        report_no_memory();
    } else if (!probe_files_open(sitting->files, &failure)) {
        report("%s", failure.message);
    } else {
        status = sit(invocation, sitting);
        probe_files_close(sitting->files);
    }
    free(sitting);
    return status;
}

const struct command command_probe = {
    .name = "probe",
    .operands = "[DIR]",
    .most_operands = 1,
    .task = TASK_JUDGE_PLAYER,
    .summary = "Test a player for every known mistake",
    .description = "Has a program play three small files, in which each known mistake gives its\n"
                   "own answer: a length, a list of note times, MIDI or audio. --run gets the\n"
                   "answers from a command. For a device, -o writes the files, and DIR is the\n"
                   "folder once the answers are saved in it. Exits with 1 on a fault.",
    .example = "midiscope probe --run 'fluidsynth -niq -F {out}.wav font.sf2 {}'",
    .options = OPTION_LIST(&option_run, &option_timeout, &option_output, &option_force,
                           &option_within, &option_unit, &option_sample_rate, FORMAT_OPTIONS),
    .run = run,
};
