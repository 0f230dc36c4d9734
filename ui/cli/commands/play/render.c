#include <unistd.h>

#include "base/number.h"
#include "base/save.h"
#include "cli/arguments/connection.h"
#include "cli/arguments/player_option.h"
#include "cli/commands/commands.h"
#include "cli/commands/play/play_plan.h"
#include "cli/output/report.h"
#include "cli/output/status_line.h"
#include "common/hints.h"
#include "synth/synthesizer.h"
#include "synth/wav_render.h"

static const struct option option_output = {
    .name = "output", .letter = 'o', .value_name = "OUT", .help = "The WAV file to write, or -"};
static const struct option option_force = {.name = "force", .help = "Replace OUT if it exists"};

static struct save_target target_of(const struct invocation *invocation)
{
    return (struct save_target){option_value(invocation, &option_output),
                                invocation->operands.items[0],
                                option_is_given(invocation, &option_force)};
}

static bool is_standard_output(const struct save_target *target)
{
    return strcmp(target->path, "-") == 0;
}

#ifdef HAVE_FLUIDSYNTH

struct job {
    struct wav_render *render;
    struct status_line progress;
};

static bool next_piece(void *context, const void **bytes, size_t *size, struct failure *failure)
{
    struct job *job = context;

    if (status_line_wait_ns(&job->progress) <= 0) {
        const struct ratio done = wav_render_seconds_done(job->render);
        const struct ratio all = wav_render_seconds_in_all(job->render);
        struct text line = TEXT_ON_STACK(128);

        text_format(&line, "Rendering %d%%  ",
                    (int)ratio_floor(ratio_times(ratio_divide(done, all), 100)));
        number_add_duration(&line, done, 0);
        text_add(&line, " of ");
        number_add_duration(&line, all, 0);
        status_line_show(&job->progress, text_string(&line));
    }
    return wav_render_next(job->render, bytes, size, failure);
}

/* A failure of the output itself is told when that is closed. */
static bool pour(struct job *job, struct output *output, struct failure *failure)
{
    const void *bytes;

    for (size_t size = 1; size > 0 && output_is_open(output); output_flush(output)) {
        if (!next_piece(job, &bytes, &size, failure))
            return false;
        text_add_bytes(&output->text, bytes, size);
    }
    return true;
}

static void tell_written(struct output *output, const char *path, const struct job *job,
                         const struct song *song)
{
    text_add(&output->text, "Wrote ");
    output_styled(output, STYLE_STRONG, path);
    text_add(&output->text, ": ");
    number_add_duration(&output->text, wav_render_seconds_in_all(job->render), 3);
    text_format(&output->text, " with its tail, 16-bit stereo at %u Hz.",
                song->time.samples_per_second);
    output_end_line(output);
}

static bool render(const struct invocation *invocation, const struct song *song,
                   struct rendition *rendition)
{
    const struct save_target target = target_of(invocation);
    struct job job = {.progress = status_line_start(STDERR_FILENO, 0)};
    struct play_plan plan;
    struct failure failure;

    if (!read_play_plan(invocation, song, rendition, true, &plan))
        return false;
    job.render =
        wav_render_open(song, &plan, option_value(invocation, &option_soundfont), &failure);
    if (!job.render) {
        report("%s: %s", target.input_path, with_hint(&failure));
        return false;
    }

    const bool is_written = is_standard_output(&target)
                                ? pour(&job, invocation->output, &failure)
                                : save_pieces(&target, next_piece, &job, &failure);

    status_line_clear(&job.progress);
    if (!is_written)
        report("%s: %s", target.path, with_hint(&failure));
    else if (!is_standard_output(&target))
        tell_written(invocation->output, target.path, &job, song);
    wav_render_close(job.render);
    return is_written;
}

#else

static bool render(const struct invocation *invocation, const struct song *song,
                   struct rendition *rendition)
{
    (void)invocation;
    (void)song;
    (void)rendition;
    report("this build has no synthesizer; install " SYNTHESIZER_PACKAGE " and build again");
    return false;
}

#endif

static enum exit_status run(const struct invocation *invocation)
{
    const struct save_target target = target_of(invocation);
    struct failure failure;

    if (!target.path) {
        report_misuse(invocation->command, "render needs -o OUT.wav");
        return EXIT_TROUBLE;
    }
    if (is_standard_output(&target)
            ? !isatty(STDOUT_FILENO) || FAIL(&failure, "a WAV file is not written to a terminal")
            : save_is_allowed(&target, &failure))
        return with_player(invocation, render);
    report("%s: %s", target.path, with_hint(&failure));
    return EXIT_TROUBLE;
}

const struct command command_render = {
    .name = "render",
    .operands = "FILE -o OUT",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_PLAY,
    .summary = "Write the sound of a file as WAV",
    .description =
        "Plays the file through the built-in synthesizer into a 16-bit stereo WAV file,\n"
        "with every event within 2 ms of its time. Two seconds are added at the end, in\n"
        "which the last notes die away.",
    .example = "midiscope render song.mid -o song.wav --click",
    .options =
        OPTION_LIST(&option_output, &option_force, &option_click, &option_player, &option_from,
                    &option_to, &option_speed, &option_tempo, &option_soundfont, SONG_OPTIONS),
    .run = run,
};
