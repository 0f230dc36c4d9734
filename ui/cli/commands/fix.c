#include <unistd.h>

#include "base/save.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/finding_report.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"
#include "common/edit_options.h"
#include "common/hints.h"
#include "repair/repair.h"
#include "timeline/source.h"

static const struct option option_output = {
    .name = "output", .letter = 'o', .value_name = "OUT", .help = "The file to write, or -"};
static const struct option option_force = {.name = "force", .help = "Replace OUT if it exists"};

struct job {
    const struct invocation *invocation;
    struct save_target target;
    bool is_to_standard_output;
    bool is_of_score; /* notes on its rendering would be about our own choices */
    struct edit_list edits;
};

static bool read_target(struct job *job)
{
    const struct invocation *invocation = job->invocation;
    const char *path = option_value(invocation, &option_output);
    struct failure failure;

    if (!path) {
        report_misuse(invocation->command, "fix needs -o OUT: it never changes its input");
        return false;
    }
    job->target = (struct save_target){path, invocation->operands.items[0],
                                       option_is_given(invocation, &option_force)};
    job->is_to_standard_output = strcmp(path, "-") == 0;
    if (job->is_to_standard_output
            ? !isatty(STDOUT_FILENO) || FAIL(&failure, "a MIDI file is not written to a terminal")
            : edits_allow_saving(&job->edits, path, &failure) &&
                  save_is_allowed(&job->target, &failure))
        return true;
    report("%s: %s", path, with_hint(&failure));
    return false;
}

static bool read_options(struct job *job)
{
    const struct invocation *invocation = job->invocation;
    struct failure failure;

    for (size_t i = 0; i < invocation->options.count; i++) {
        const struct given_option *given = &invocation->options.items[i];

        for (enum edit_kind kind = 0; kind < EDIT_KIND_COUNT; kind++) {
            if (strcmp(given->option->name, edit_options[kind].name) == 0 &&
                !edit_list_read(&job->edits, kind, given->value, &failure)) {
                report_misuse(invocation->command, "%s", failure.message);
                return false;
            }
        }
    }
    return true;
}

static void write_changes(struct output *output, const char *path,
                          const struct change_list *changes)
{
    struct text lines = {0};

    change_list_add_lines(&lines, changes);
    text_add(&output->text, "Wrote ");
    output_styled(output, STYLE_STRONG, path);
    text_add(&output->text,
             lines.length > 0 ? ", with these changes:" : "; nothing needed changing.");
    output_end_line(output);
    write_paragraphs(output, "  - ", text_string(&lines));
    output->text.is_cut |= lines.is_cut;
    text_free(&lines);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (changes->mended[code] > 0 && finding_kinds[code].advice)
            write_paragraph(output, "  ", finding_kinds[code].advice);
    }
}

static void write_leftovers(struct output *output, const struct job *job,
                            const struct checker *checker)
{
    const struct finding_report report = {.most_per_code = 1, .notes = NOTES_LEFT_OUT};
    struct text notes = TEXT_ON_STACK(1024);

    if (checker_count_from(checker, SEVERITY_SUSPECT) > 0) {
        text_add(&output->text, "\nLeft for you to decide:\n");
        write_findings(output, &report, job->target.path, checker);
    }
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        if (finding_kinds[code].severity == SEVERITY_NOTE && checker->counts[code] > 0)
            text_format(&notes, "%s%s", notes.length > 0 ? ", " : "", finding_kinds[code].name);
    }
    if (notes.length > 0 && !job->is_of_score)
        write_paragraph(output, "Legal, and in the new file: ", text_string(&notes));
}

static bool deliver(const struct job *job, struct repair *repair, const struct checker *checker)
{
    struct output *output = job->invocation->output;
    struct output aside =
        output_open(STDERR_FILENO,
                    (enum color_choice)option_choice(job->invocation, &option_color, COLOR_AUTO));
    struct failure failure;

    if (job->is_to_standard_output) {
        text_add_bytes(&output->text, (const char *)repair->song.file.bytes,
                       repair->song.file.size);
        output_flush(output);
        if (!output_is_open(output))
            return false;
        output = &aside;
    } else if (!save_file(&job->target, repair->song.file.bytes, repair->song.file.size,
                          &failure)) {
        report("%s: %s", job->target.path, with_hint(&failure));
        return false;
    }
    write_changes(output, job->is_to_standard_output ? "standard output" : job->target.path,
                  &repair->changes);
    write_leftovers(output, job, checker);
    return output_close(&aside);
}

/* What is left is what `check` says of the new file. */
static bool check_and_deliver(const struct job *job, struct repair *repair)
{
    struct checker checker;
    struct failure failure;
    const bool is_done = checker_run(&checker, &repair->song, NULL, &failure)
                             ? deliver(job, repair, &checker)
                             : report_no_memory();

    checker_close(&checker);
    return is_done;
}

static bool fix(struct job *job)
{
    struct failure failure;
    struct repair repair;
    struct song song;

    if (!open_song(job->invocation, job->target.input_path, &song))
        return false;

    /* Damage is mended, and told as a change. The mistakes of a score or packing are not. */
    job->is_of_score = song_is_score(&song);
    warn_of_flaws(job->target.input_path, &song);

    bool is_done = repair_song(&repair, &song, &job->edits, NULL, &failure);

    if (is_done) {
        is_done = check_and_deliver(job, &repair);
        repair_free(&repair);
    } else {
        report("%s: %s", job->target.input_path, with_hint(&failure));
    }
    song_close(&song);
    return is_done;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct job job = {.invocation = invocation};
    const bool is_done = read_options(&job) && read_target(&job) && fix(&job);

    edit_list_free(&job.edits);
    return is_done ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_fix = {
    .name = "fix",
    .operands = "FILE -o OUT",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_JUDGE_FILE,
    .summary = "Write a clean, standard copy that sounds the same",
    .description =
        "Repairs the errors and the structure, moves tempos and signatures to the first\n"
        "track, and ends stuck notes. What is only suspect is repaired on request: `check`\n"
        "gives the options. Lists every change, and what is left. FILE is never touched.\n"
        "Of an NMF or Ratioscore file it writes the rendering as MIDI.",
    .example = "midiscope fix song.mid -o clean.mid --tempo start@93 --signature start@3/4",
    .options = OPTION_LIST(
        &option_output, &option_force, &edit_options[EDIT_MEND], &edit_options[EDIT_REGRID],
        &edit_options[EDIT_BEATS], &edit_options[EDIT_TEMPO], &edit_options[EDIT_SIGNATURE],
        &edit_options[EDIT_PICKUP], &edit_options[EDIT_TRIM_START], &edit_options[EDIT_TRIM],
        &edit_options[EDIT_PAD], &edit_options[EDIT_BAKE_TEMPO], &edit_options[EDIT_DIVISION],
        &edit_options[EDIT_FORMAT], SONG_OPTIONS),
    .run = run,
};
