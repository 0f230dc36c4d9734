#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "base/number.h"
#include "cli/arguments/connection.h"
#include "cli/output/report.h"
#include "cli/output/status_line.h"
#include "common/hints.h"
#include "transport/recording.h"

static const struct option option_recording = {.name = "output",
                                               .letter = 'o',
                                               .value_name = "OUT",
                                               .help = "Save here; - is standard output"};

struct recorder {
    struct connection connection;
    struct recording recording;
    bool is_full;
};

static void hear(void *context, const struct wire_message *message, int64_t at_ns)
{
    struct recorder *recorder = context;

    recorder->is_full = recorder->is_full || !recording_add(&recorder->recording, message, at_ns);
}

static void add_counts(struct text *out, const struct recording *recording, unsigned decimals)
{
    text_format(out, "%zu event%s, %" PRIu64 " note%s, ", recording->messages.count,
                PLURAL(recording->messages.count), recording->note_count,
                PLURAL(recording->note_count));
    number_add_duration(out, ratio_of(recording_length_ns(recording), NANOSECONDS_PER_SECOND),
                        decimals);
}

static void listen(struct recorder *recorder)
{
    struct port *in = recorder->connection.in;
    struct status_line progress = status_line_start(STDERR_FILENO, 0);

    while (connection_is_live(&recorder->connection) && !recorder->is_full) {
        if (status_line_wait_ns(&progress) <= 0) {
            struct text line = TEXT_ON_STACK(256);

            add_counts(&line, &recorder->recording, 1);
            text_add(&line, "  Ctrl-C stops and saves");
            status_line_show(&progress, text_string(&line));
        }
        port_wait(in, NULL, port_now_ns(in) + status_line_wait_ns(&progress));
        port_receive(in, hear, recorder);
    }
    port_receive_backlog(in, hear, recorder);
    status_line_clear(&progress);
}

/* A performance cannot be had again, so one that cannot go where it was meant to goes elsewhere. */
static void rescue(const struct text *file)
{
    const char *directory = getenv("TMPDIR");
    struct failure failure;
    char path[PATH_MAX];

    snprintf(path, sizeof path, "%s/midiscope-recording-%d.mid", directory ? directory : "/tmp",
             (int)getpid());
    if (save_file(&(struct save_target){.path = path}, file->bytes, file->length, &failure))
        report("the recording is kept as %s", path);
}

static void describe(const struct recorder *recorder, const char *path)
{
    const uint32_t hanging = held_note_count(&recorder->recording.held);
    const uint64_t stray_bytes = recorder->connection.in->parser.stray_bytes;
    struct text line = TEXT_ON_STACK(256);

    add_counts(&line, &recorder->recording, 3);
    if (hanging > 0)
        text_format(&line, "; %u note%s not yet released", hanging, PLURAL(hanging));
    if (stray_bytes > 0)
        text_format(&line, "; %" PRIu64 " stray byte%s left out", stray_bytes, PLURAL(stray_bytes));
    report("%s: recorded %s", path, text_string(&line));
    if (recorder->connection.in->is_untimed)
        report("warning: a regular file has no timing, so every event is at tick 0");
}

static bool save(const struct recorder *recorder, const struct save_target *target,
                 struct output *output)
{
    struct text file = {0};
    struct failure failure;
    const bool is_written = recording_write(&recorder->recording, &file, &failure);
    bool is_saved = is_written;

    if (is_written && strcmp(target->path, "-") == 0)
        text_add_bytes(&output->text, file.bytes, file.length);
    else if (is_written)
        is_saved = save_file(target, file.bytes, file.length, &failure);
    if (is_saved)
        describe(recorder, target->path);
    else
        report("%s: %s", target->path, with_hint(&failure));
    if (is_written && !is_saved)
        rescue(&file);
    text_free(&file);
    return is_saved;
}

static bool may_save(const struct save_target *target)
{
    struct failure failure;
    const bool is_allowed =
        strcmp(target->path, "-") == 0
            ? !isatty(STDOUT_FILENO) || FAIL(&failure, "a MIDI file is not for a terminal")
            : save_is_allowed(target, &failure);

    if (!is_allowed)
        report("%s: %s", target->path, with_hint(&failure));
    return is_allowed;
}

static enum exit_status run(const struct invocation *invocation)
{
    const struct save_target target = {
        .path = option_value(invocation, &option_recording),
        .input_path = option_value(invocation, &option_in),
        .may_replace = option_is_given(invocation, &option_force_out),
    };
    struct recorder recorder = {0};

    if (!require_option(invocation, &option_in) || !require_option(invocation, &option_recording) ||
        !may_save(&target) || !connection_open(&recorder.connection, invocation, CONNECTION_PLAIN))
        return EXIT_TROUBLE;
    listen(&recorder);
    if (recorder.is_full)
        report_no_memory();

    const bool is_saved = save(&recorder, &target, invocation->output);
    const bool is_closed = connection_close(&recorder.connection);

    recording_free(&recorder.recording);
    return is_saved && is_closed && !recorder.is_full ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_record = {
    .name = "record",
    .operands = "",
    .task = TASK_PLAY,
    .summary = "Record what another player sends, as a MIDI file",
    .description =
        "Records channel messages and SysEx until the port ends or Ctrl-C, and saves them\n"
        "with 48,000 ticks to the second. `diff` then compares them with what was meant.",
    .example = "midiscope record --in /dev/snd/midiC1D0 -o heard.mid",
    .options = OPTION_LIST(&option_in, &option_recording, &option_force_out),
    .run = run,
};
