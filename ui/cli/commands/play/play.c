#include <unistd.h>

#include "base/number.h"
#include "cli/arguments/connection.h"
#include "cli/arguments/player_option.h"
#include "cli/commands/play/play_plan.h"
#include "cli/output/report.h"
#include "cli/output/status_line.h"
#include "common/signals.h"
#include "port/pause.h"
#include "transport/leader.h"

struct session {
    struct connection connection;
    struct leader leader;
    struct status_line progress;
};

/* The soonest that a message handed over now can be sure to leave on time. */
static int64_t horizon_ns(const struct port *out)
{
    return port_now_ns(out) + out->lead_ns;
}

static void show_progress(struct session *session)
{
    const struct schedule *schedule = &session->leader.schedule;
    const struct position position =
        schedule_position(schedule, port_now_ns(session->connection.out));
    struct text line = TEXT_ON_STACK(256);

    number_add_duration(&line, position.seconds, 1);
    text_add(&line, " of ");
    number_add_duration(&line, schedule->plan.to.seconds, 1);
    text_add(&line, "  bar ");
    number_add_integer(&line, position.bar);
    text_format(&line, ":%u  clock ", position.beat);
    number_add_integer(&line, ratio_floor(position_clock(&position)));
    text_add(&line, "  SPP ");
    number_add_integer(&line, position_spp(&position));
    text_add(&line, "  ");
    number_add_fixed(&line, pace_qpm(schedule->plan.pace, position.us_per_quarter), 3);
    text_add(&line, " qpm  Ctrl-C stops");
    status_line_show(&session->progress, text_string(&line));
}

/* A full port can make any message wait, so each is preceded by a look at the signals. */
static void send_what_is_due(struct session *session)
{
    struct port *out = session->connection.out;
    const int64_t until_ns = horizon_ns(out);

    while (leader_deadline_ns(&session->leader) <= until_ns &&
           connection_is_live(&session->connection) && !signals_ask_to_suspend())
        leader_send_next(&session->leader);
    port_flush(out);
}

static void wait_for_next(struct session *session)
{
    struct port *out = session->connection.out;

    if (status_line_wait_ns(&session->progress) <= 0)
        show_progress(session);
    port_wait(out, NULL,
              MIN(leader_deadline_ns(&session->leader) - out->lead_ns,
                  port_now_ns(out) + status_line_wait_ns(&session->progress)));
}

static void suspend(struct session *session)
{
    struct leader *leader = &session->leader;
    struct port *out = session->connection.out;
    const struct listener paused = port_pause(out);

    status_line_clear(&session->progress);
    signals_suspend();
    (void)signals_take_resumed();

    const struct resumption resumption = port_resume(out, &paused, leader_next_clock_ns(leader));

    leader_postpone(leader, resumption.delay_ns, resumption.at_ns);
}

/* After a stop that could not be caught, what was missed is not sent in a burst. */
static void skip_stall(struct session *session)
{
    struct port *out = session->connection.out;
    const int64_t deadline_ns = leader_deadline_ns(&session->leader);

    port_catch_up(out);
    if (deadline_ns < port_now_ns(out) + out->relay_ns)
        leader_postpone(&session->leader, horizon_ns(out) - deadline_ns, deadline_ns);
}

static void lead(struct session *session)
{
    struct leader *leader = &session->leader;
    struct port *out = session->connection.out;

    signals_defer_suspend();
    leader_begin(leader, port_align_ns(out, horizon_ns(out) + leader_run_up_ns(leader)));
    while (connection_is_live(&session->connection)) {
        if (signals_ask_to_suspend())
            suspend(session);
        if (signals_take_resumed())
            skip_stall(session);
        send_what_is_due(session);
        if (leader->state != LEADER_DONE) {
            wait_for_next(session);
            continue;
        }
        port_begin_closing(out);
        if (port_drain(out))
            break;
    }
    status_line_clear(&session->progress);
}

static bool play(const struct invocation *invocation, const struct song *song,
                 struct rendition *rendition)
{
    struct session session = {.progress = status_line_start(STDERR_FILENO, 0)};
    struct play_plan plan;

    if (!read_play_plan(invocation, song, rendition, output_is_synth(invocation), &plan))
        return false;
    if (!leader_open(&session.leader, song, &plan, port_sink(&session.connection.ports[PORT_OUT])))
        return report_no_memory();

    const bool is_open = connection_open(&session.connection, invocation, CONNECTION_FOR_PLAYING);

    if (is_open)
        lead(&session);

    const bool is_whole = !session.leader.schedule.performance.is_out_of_memory;

    leader_close(&session.leader);
    return is_open && connection_close(&session.connection) && (is_whole || report_no_memory());
}

static enum exit_status run(const struct invocation *invocation)
{
    const enum exit_status status = with_player(invocation, play);

    signals_finish();
    return status;
}

const struct command command_play = {
    .name = "play",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_PLAY,
    .summary = "Play a file aloud, or to a port with MIDI clock",
    .description =
        "Without --out it plays aloud, through the built-in synthesizer. A port gets\n"
        "Start, then clocks and events by the tempo map, then Stop. With --from it first\n"
        "restores programs and controllers, and sends Song Position and Continue.\n"
        "However it ends, no note or pedal is left down.",
    .example = "midiscope play song.mid --click --from bar=17",
    .options = OPTION_LIST(&option_out, &option_from, &option_to, &option_loop, &option_click,
                           &option_speed, &option_tempo, &option_clock_rate, &option_player,
                           &option_no_clock, &option_clock_only, &option_mtc, &option_force_out,
                           &option_soundfont, SONG_OPTIONS),
    .run = run,
};
