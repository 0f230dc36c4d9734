#include <unistd.h>

#include "base/save.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/finding_report.h"
#include "cli/output/paragraph.h"
#include "cli/output/report.h"
#include "common/hints.h"
#include "repair/repair.h"
#include "timeline/source.h"

enum {
    HIGHEST_DIVISION = 0x7FFF
};

static const struct option option_output = {
    .name = "output", .letter = 'o', .value_name = "OUT", .help = "The file to write, or -"};
static const struct option option_force = {.name = "force", .help = "Replace OUT if it exists"};
static const struct option option_division = {
    .name = "division", .value_name = "N", .help = "Change the tick resolution (PPQ) to N"};
static const struct option option_format = {
    .name = "format",
    .value_name = "N",
    .choices = CHOICE_LIST("0", "1"),
    .help = "Merge all tracks into one, or split one by channel",
};
static const struct option option_bake_tempo = {
    .name = "bake-tempo", .help = "Use one tempo, with every event at its old time in seconds"};
static const struct option option_signature = {
    .name = "signature",
    .value_name = "POS@N/D",
    .help = "Set or replace a time signature; may be repeated",
};
static const struct option option_trim = {.name = "trim",
                                          .help = "Drop the silence after the last note"};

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
            : save_is_allowed(&job->target, &failure))
        return true;
    report("%s: %s", path, with_hint(&failure));
    return false;
}

static bool read_options(struct job *job)
{
    static const struct option *const options[EDIT_KIND_COUNT] = {
        [EDIT_SIGNATURE] = &option_signature,   [EDIT_TRIM] = &option_trim,
        [EDIT_BAKE_TEMPO] = &option_bake_tempo, [EDIT_DIVISION] = &option_division,
        [EDIT_FORMAT] = &option_format,         [EDIT_ONE_SEQUENCE] = &option_sequence,
    };
    const struct invocation *invocation = job->invocation;
    uint64_t numbers[EDIT_KIND_COUNT] = {[EDIT_FORMAT] =
                                             option_choice(invocation, &option_format, 0)};

    if (!option_integer(invocation, &option_division, 1, HIGHEST_DIVISION, &numbers[EDIT_DIVISION]))
        return false;
    for (size_t i = 0; i < invocation->options.count; i++) {
        const struct given_option *given = &invocation->options.items[i];

        for (enum edit_kind kind = 0; kind < EDIT_KIND_COUNT; kind++) {
            if (given->option == options[kind] &&
                !edit_list_add(&job->edits, kind, (uint32_t)numbers[kind], given->value))
                return report_no_memory();
        }
    }
    return true;
}

static void write_changes(struct output *output, const char *path, struct repair *repair)
{
    bool has_changes = repair->changes.lines.length > 0;

    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++)
        has_changes |= repair->changes.mended[code] > 0;
    text_add(&output->text, "Wrote ");
    output_styled(output, STYLE_STRONG, path);
    text_add(&output->text, has_changes ? ", with these changes:" : "; nothing needed changing.");
    output_end_line(output);
    for (enum finding_code code = 0; code < FINDING_CODE_COUNT; code++) {
        struct text line = TEXT_ON_STACK(256);

        if (repair->changes.mended[code] == 0)
            continue;
        text_add(&line, finding_kinds[code].mend);
        if (repair->changes.mended[code] > 1)
            text_format(&line, " (%u)", repair->changes.mended[code]);
        text_format(&line, " [%s]", finding_kinds[code].name);
        write_paragraph(output, "  - ", text_string(&line));
        if (finding_kinds[code].advice)
            write_paragraph(output, "    ", finding_kinds[code].advice);
    }
    write_paragraphs(output, "  - ", text_string(&repair->changes.lines));
}

static void write_leftovers(struct output *output, const struct job *job,
                            const struct checker *checker)
{
    const struct finding_report report = {.most_per_code = 1, .notes = NOTES_LEFT_OUT};
    struct text notes = TEXT_ON_STACK(1024);

    if (checker_count(checker, SEVERITY_ERROR) + checker_count(checker, SEVERITY_WARNING) > 0) {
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
                  repair);
    write_leftovers(output, job, checker);
    return output_close(&aside);
}

static bool tell_of_lost_lengths(const struct job *job, const struct song *song,
                                 struct repair *repair, const struct checker *after)
{
    const uint32_t count = after->counts[FINDING_ZERO_LENGTH_NOTE];
    struct checker before;

    if (count == 0 || job->is_of_score)
        return true;

    const bool is_checked = checker_run(&before, song);
    const uint32_t lost = count - MIN(count, before.counts[FINDING_ZERO_LENGTH_NOTE]);

    if (is_checked && lost > 0)
        text_format(&repair->changes.lines, "end notes at the tick they start (%u)%s\n", lost,
                    edit_list_find(&job->edits, EDIT_DIVISION) ||
                            edit_list_find(&job->edits, EDIT_BAKE_TEMPO)
                        ? "; a finer --division may keep their length"
                        : "");
    checker_close(&before);
    return is_checked;
}

/* What is left is what `check` says of the new file. */
static bool check_and_deliver(const struct job *job, const struct song *song, struct repair *repair)
{
    struct checker checker;
    const bool is_done =
        checker_run(&checker, &repair->song) && tell_of_lost_lengths(job, song, repair, &checker)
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

    /* Damage is mended, and told as a change. A score's mistakes are not. */
    job->is_of_score = song_is_score(&song);
    if (job->is_of_score)
        warn_of_damage(job->target.input_path, &song);

    bool is_done = repair_song(&repair, &song, &job->edits, &failure);

    if (is_done) {
        is_done = check_and_deliver(job, &song, &repair);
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
    .summary = "Write a clean, standard copy in which every note keeps its time",
    .description =
        "Fixes the structure, moves tempos and signatures to the first track and states\n"
        "them at tick 0, drops overridden and invalid ones, and ends stuck notes. The\n"
        "rest is kept. Lists what it changed and what is left. FILE is never touched.\n"
        "Of an NMF or Ratioscore file it writes the rendering as MIDI.",
    .example = "midiscope fix song.mid -o clean.mid --signature bar=1@3/4 --trim",
    .options = OPTION_LIST(&option_output, &option_force, &option_division, &option_format,
                           &option_bake_tempo, &option_signature, &option_trim, SONG_OPTIONS),
    .run = run,
};
