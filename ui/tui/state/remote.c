#include "tui/state/remote.h"

#include "tui/state/app.h"

/* A longer step is a jump to anything that listens: no Song Position is so far from another. */
#define MOST_STEP_CLOCKS ((int128)(MIDI_SONG_POSITION_MAX + 1) * CLOCKS_PER_SONG_POSITION)

static struct port *open_port(const struct app *app, enum port_direction direction)
{
    struct port *port = app->playback.remote.ports[direction];

    return port && port->state == PORT_OPEN ? port : NULL;
}

struct port *remote_input(const struct app *app)
{
    return open_port(app, PORT_IN);
}

struct port *remote_output(const struct app *app)
{
    return open_port(app, PORT_OUT);
}

void remote_connect(struct app *app, struct port *in, struct port *out,
                    struct follow_options options)
{
    app->playback.remote = (struct remote){
        .ports = {[PORT_IN] = in, [PORT_OUT] = out},
        .follower = follower_start(&app->document->stepper, options),
    };
}

void remote_rebase(struct app *app)
{
    struct remote *remote = &app->playback.remote;

    if (remote->ports[PORT_IN])
        follower_rebase(&remote->follower, &app->document->stepper);
}

static int64_t sending_ns(const struct remote *remote)
{
    if (!remote->is_following)
        return PORT_AT_ONCE;
    return port_answer_ns(remote->ports[PORT_OUT], remote->ports[PORT_IN],
                          remote->follower.moment_ns);
}

void remote_send_message(struct app *app, struct message message)
{
    if (remote_output(app) && (message.bytes[0] >= STATUS_SYSEX || !sound_is_of_other(app)))
        port_send(remote_output(app), sending_ns(&app->playback.remote), message.bytes,
                  message.size);
}

static void send_for_cue(void *app, struct message message)
{
    remote_send_message(app, message);
}

static void send_status(struct app *app, uint8_t status)
{
    remote_send_message(app, message_of(status, 0, 0));
}

static void flush(struct app *app)
{
    if (remote_output(app))
        port_flush(remote_output(app));
}

static void stop_downstream(struct app *app)
{
    struct remote *remote = &app->playback.remote;

    if (remote->downstream != DOWNSTREAM_RUNNING)
        return;
    send_status(app, STATUS_STOP);
    remote->downstream = DOWNSTREAM_STOPPED;
}

static void locate_downstream(struct app *app)
{
    struct remote *remote = &app->playback.remote;
    const struct cue cue = cue_for_jump(app_playhead(app));

    remote->downstream_clock = ratio_ceiling(position_clock(app_playhead(app)));
    if (cue.is_unreachable) {
        stop_downstream(app);
        remote->downstream = DOWNSTREAM_STOPPED;
    } else {
        cue_send(cue, &(struct message_sink){send_for_cue, app});
        remote->downstream = DOWNSTREAM_RUNNING;
    }
}

static void send_clocks_before(struct app *app, int128 clock)
{
    struct remote *remote = &app->playback.remote;

    for (; remote->downstream == DOWNSTREAM_RUNNING && remote->downstream_clock < clock;
         remote->downstream_clock++)
        send_status(app, STATUS_CLOCK);
}

void remote_begin_playing(struct app *app, const struct position *target)
{
    struct remote *remote = &app->playback.remote;

    if (!remote_output(app))
        return;
    if (cue_for_playing(app_playhead(app), target).clocks > MOST_STEP_CLOCKS) {
        stop_downstream(app);
        remote->downstream = DOWNSTREAM_LOST;
        return;
    }
    if (remote->downstream == DOWNSTREAM_LOST && app_playhead(app)->tick.numerator == 0) {
        send_status(app, STATUS_START);
        remote->downstream_clock = 0;
    } else if (remote->downstream == DOWNSTREAM_LOST) {
        locate_downstream(app);
    }
    if (remote->downstream == DOWNSTREAM_STOPPED)
        send_status(app, STATUS_CONTINUE);
    remote->downstream = DOWNSTREAM_RUNNING;
}

void remote_send_event(struct app *app, const struct event *event)
{
    if (!remote_output(app))
        return;

    const struct wire_sink sink = port_sink(remote_output(app));
    const struct position position = position_at_tick(&app_song(app)->time, event->tick);

    send_clocks_before(app, ratio_floor(position_clock(&position)) + 1);
    if (!sound_is_of_other(app) && !(event_starts_note(event) && sound_is_muted(app, event)))
        wire_send_event(&sink, sending_ns(&app->playback.remote), event);
}

void remote_end_playing(struct app *app)
{
    send_clocks_before(app, ratio_ceiling(position_clock(app_playhead(app))));
    flush(app);
    remote_rebase(app);
}

void remote_end_jump(struct app *app)
{
    if (remote_output(app))
        locate_downstream(app);
    flush(app);
    remote_rebase(app);
}

void remote_release(struct app *app)
{
    if (remote_output(app))
        stepper_release(&app->document->stepper);
    flush(app);
}

void remote_silence(struct app *app)
{
    if (!remote_output(app))
        return;
    remote_release(app);
    stop_downstream(app);
    flush(app);
}

/* The input's clocks are not passed on, as two devices might then drive each other. */
static void begin_following(struct app *app)
{
    stop_downstream(app);
    app->playback.remote.downstream = DOWNSTREAM_LOST;
    app->playback.remote.is_following = true;
}

static void hear(void *context, const struct wire_message *message, int64_t at_ns)
{
    struct app *app = context;
    struct follower *follower = &app->playback.remote.follower;
    const uint8_t status = message->bytes[0];

    if (message_is_transport(status) && (status != STATUS_CLOCK || follower->meter.is_running)) {
        app->playback.is_playing = false;
        app->playback.remote.has_jumped |= status == STATUS_START || status == STATUS_SONG_POSITION;
        begin_following(app);
        follower_advance(follower, at_ns);
        motion_note_received(app, wire_short_message(message));
    }
    follower_receive(follower, message, at_ns);
}

static void tell_faults(struct app *app)
{
    struct remote *remote = &app->playback.remote;

    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++) {
        const uint64_t count = remote->follower.meter.fault_counts[fault];

        if (count > remote->told_faults[fault])
            app_say(app, ROLE_WARNING, "On the input: %s", wire_faults[fault].meaning);
        else if (count < remote->told_faults[fault])
            app_say(app, ROLE_NOTE, "On the input: later clocks explain what looked like %s",
                    wire_faults[fault].code);
        remote->told_faults[fault] = count;
    }
}

static void follow(struct app *app, struct port *in)
{
    struct remote *remote = &app->playback.remote;
    const struct position before = *app_playhead(app);
    const bool was_playing = app->playback.is_playing;
    const int64_t now_ns = port_now_ns(in);

    remote->has_jumped = false;
    port_receive(in, hear, app);
    if (!in->has_more && follower_deadline_ns(&remote->follower) <= now_ns) {
        begin_following(app);
        follower_advance(&remote->follower, now_ns);
    }
    if (in->state != PORT_OPEN) {
        follower_catch_up(&remote->follower);
        remote_silence(app);
    }
    remote->is_following = false;
    flush(app);
    tell_faults(app);
    if (was_playing && !app->playback.is_playing)
        sound_hush(app, app->now_ns);
    if (position_compare(&before, app_playhead(app)) == 0)
        return;
    app_follow_playhead(app);
    if (position_compare(&before, app_playhead(app)) < 0 && !remote->has_jumped)
        sound_step(app, &before, app_playhead(app));
}

static void tell_end(struct app *app, enum port_direction direction)
{
    struct remote *remote = &app->playback.remote;
    const struct port *port = remote->ports[direction];

    if (!port || port->state == PORT_OPEN || remote->is_end_told[direction])
        return;
    remote->is_end_told[direction] = true;
    app_say(app, port->state == PORT_FAILED ? ROLE_ERROR : ROLE_NOTE, "%s%s %s", port->name,
            port_name_ending(port),
            port->failure.message[0] != '\0' ? port->failure.message : "the input has ended");
}

void remote_tell_ends(struct app *app)
{
    tell_end(app, PORT_IN);
    tell_end(app, PORT_OUT);
}

bool remote_has_lost_output(const struct app *app)
{
    return app->playback.remote.ports[PORT_OUT] && !remote_output(app);
}

void remote_advance(struct app *app)
{
    if (remote_input(app))
        follow(app, remote_input(app));
    if (remote_output(app))
        port_check(remote_output(app));
    remote_tell_ends(app);
}

int64_t remote_deadline_ns(const struct app *app)
{
    const struct port *in = remote_input(app);
    const int64_t deadline_ns =
        in ? follower_deadline_ns(&app->playback.remote.follower) : INT64_MAX;

    if (!in || (deadline_ns == INT64_MAX && !in->has_more))
        return INT64_MAX;
    return monotonic_ns() + port_sleep_ns(in, deadline_ns);
}

void remote_sources(const struct app *app, struct pollfd sources[PORT_DIRECTION_COUNT])
{
    for (enum port_direction direction = 0; direction < PORT_DIRECTION_COUNT; direction++) {
        const struct port *port = open_port(app, direction);

        sources[direction] = (struct pollfd){.fd = port ? port->descriptor : -1, .events = POLLIN};
    }
}
