#include <errno.h>
#include <unistd.h>

#include "cli/arguments/connection.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/follow/follow_rows.h"
#include "cli/commands/follow/follow_summary.h"
#include "cli/output/report.h"
#include "common/signals.h"
#include "port/pause.h"

struct following {
    struct connection connection;
    struct follower follower;
    struct follow_rows rows;
    struct output *output;
};

static int64_t answer_ns(const struct following *following)
{
    return port_answer_ns(following->connection.out, following->connection.in,
                          following->follower.moment_ns);
}

static void send_event(void *context, const struct event *event)
{
    const struct following *following = context;
    const struct wire_sink sink = port_sink(following->connection.out);

    wire_send_event(&sink, answer_ns(following), event);
}

static void send_message(void *context, struct message message)
{
    const struct following *following = context;

    port_send(following->connection.out, answer_ns(following), message.bytes, message.size);
}

static void suspend(struct following *following)
{
    struct port *out = following->connection.out;
    const struct listener paused = out ? port_pause(out) : (struct listener){0};

    signals_suspend();
    if (out)
        port_resume(out, &paused, PORT_AT_ONCE);
}

/* A reader that has stopped is waited for here, where Ctrl-Z can be seen. */
static void flush_rows(struct following *following)
{
    struct output *output = following->output;
    struct pollfd reader = {.fd = output->descriptor, .events = POLLOUT};

    while (output->text.length > 0 && output_is_open(output) &&
           !descriptor_is_ready(reader.fd, POLLOUT)) {
        if (signals_ask_to_suspend())
            suspend(following);
        else
            signals_wait(&reader, 1, WAIT_FOREVER);
    }
    output_flush(output);
}

/* The sound goes before the words. */
static void flush(struct following *following)
{
    if (following->connection.out)
        port_flush(following->connection.out);
    flush_rows(following);
}

static void hear(void *context, const struct wire_message *message, int64_t at_ns)
{
    struct following *following = context;
    struct follower *follower = &following->follower;
    const uint8_t status = message->bytes[0];

    follower_advance(follower, at_ns);

    const uint64_t reach_tick = follower->stepper ? position_next_tick(&follower->reach) : 0;

    if (!follower_receive(follower, message, at_ns) ||
        (follower->stepper && !message_is_transport(status)))
        return;
    follow_rows_write(&following->rows, status, at_ns, reach_tick);
    flush(following);
}

/* The time is read first, so that nothing runs free past a clock that has already come. */
static void listen(struct following *following)
{
    struct connection *connection = &following->connection;
    struct follower *follower = &following->follower;

    signals_defer_suspend();
    signals_guard_output(following->output->descriptor);
    while (connection_is_live(connection) && output_is_open(following->output)) {
        if (signals_ask_to_suspend())
            suspend(following);
        port_wait(connection->in, connection->out, follower_deadline_ns(follower));

        const int64_t now_ns = port_now_ns(connection->in);

        port_receive(connection->in, hear, following);
        if (!connection->in->has_more)
            follower_advance(follower, now_ns);
        follow_rows_tell_faults(&following->rows);
        flush(following);
    }
    follower_catch_up(follower);
    clock_meter_finish(&follower->meter);
    follow_rows_tell_faults(&following->rows);
}

/* Among CSV or JSON rows it would be in the way. A meter's is its point, so that goes aside. */
static void summarize(struct following *following)
{
    struct output aside = output_open(STDERR_FILENO, COLOR_NEVER);

    if (following->rows.table.format == FORMAT_TEXT) {
        output_end_line(following->output);
        write_follow_summary(following->output, &following->follower, following->connection.in);
    } else if (!following->follower.stepper) {
        write_follow_summary(&aside, &following->follower, following->connection.in);
    }
    flush_rows(following);
    output_close(&aside);
}

static bool follow_into(const struct invocation *invocation, struct stepper *stepper,
                        struct output *output)
{
    struct following following = {
        .follower = follower_start(stepper, read_follow_options(invocation)), .output = output};

    if (!connection_open(&following.connection, invocation, CONNECTION_PLAIN))
        return false;
    if (stepper && following.connection.out)
        stepper->listener = (struct stepper_listener){send_event, send_message, &following, NULL};

    const bool has_rows =
        follow_rows_open(&following.rows, output, chosen_format(invocation), &following.follower,
                         following.connection.in->is_untimed);

    if (has_rows)
        listen(&following);

    const bool is_closed = connection_close(&following.connection);

    if (stepper)
        stepper->listener = (struct stepper_listener){0};
    if (!has_rows)
        return report_no_memory();
    summarize(&following);
    follow_rows_close(&following.rows);
    return is_closed;
}

static bool follow_song(const struct invocation *invocation, const struct song *song)
{
    const char *out = option_value(invocation, &option_out);
    struct output aside = output_open(STDERR_FILENO, COLOR_AUTO);
    struct stepper stepper;

    if (!stepper_open(&stepper, song, (struct stepper_listener){0}))
        return report_no_memory();

    const bool is_done = follow_into(invocation, &stepper,
                                     out && strcmp(out, "-") == 0 ? &aside : invocation->output);

    stepper_close(&stepper);
    return output_close(&aside) && is_done;
}

static enum exit_status run(const struct invocation *invocation)
{
    if (!require_option(invocation, &option_in))
        return EXIT_TROUBLE;
    if (invocation->operands.count > 0)
        return with_song(invocation, follow_song);
    if (option_is_given(invocation, &option_out)) {
        report_misuse(invocation->command, "--out needs a FILE to play");
        return EXIT_TROUBLE;
    }
    return follow_into(invocation, NULL, invocation->output) ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_follow = {
    .name = "follow",
    .operands = "[FILE]",
    .most_operands = 1,
    .task = TASK_PLAY,
    .summary = "Follow incoming MIDI clock through a file, or measure it",
    .description =
        "Moves through FILE by incoming Start, Stop, Continue, Song Position and Timing\n"
        "Clock, and plays it to --out. Each row has the raw and smoothed tempo, the\n"
        "file's own, and the drift in seconds. With no FILE it is a clock meter, with\n"
        "jitter in milliseconds and MIDI Time Code. Ctrl-C ends it with a summary.",
    .example = "midiscope follow song.mid --in /dev/snd/midiC1D0",
    .options = OPTION_LIST(&option_in, &option_out, FOLLOW_OPTIONS, &option_force_out,
                           &option_soundfont, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
