#include "tui/state/remote.h"

#include "transport/chase.h"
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

int64_t remote_sending_ns(const struct app *app)
{
    const struct remote *remote = &app->playback.remote;

    if (!remote->is_following || !remote_output(app))
        return PORT_AT_ONCE;
    return port_answer_ns(remote->ports[PORT_OUT], remote->ports[PORT_IN],
                          remote->follower.moment_ns);
}

static void send_bytes(void *app, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    (void)at_ns;
    if (remote_output(app))
        port_send(remote_output(app), remote_sending_ns(app), bytes, size);
}

static void send_message(void *app, struct message message)
{
    send_bytes(app, PORT_AT_ONCE, message.bytes, message.size);
}

static void flush(struct app *app)
{
    if (remote_output(app))
        port_flush(remote_output(app));
}

static void stop_output(struct app *app)
{
    if (remote_output(app) && remote_output(app)->listener.is_running)
        send_message(app, message_of(STATUS_STOP, 0, 0));
}

static void release_output(struct app *app)
{
    if (remote_output(app))
        sound_release(app, UINT16_MAX);
}

static void restore_settings(struct app *app)
{
    struct stepper *stepper = &app->document->stepper;
    const struct port *out = remote_output(app);

    if (!out || !app->playback.remote.owes_settings || sound_is_of_other(app))
        return;
    stepper_restore(stepper);
    chase(&out->listener.channels, &stepper->channels, &(struct message_sink){send_message, app});
    app->playback.remote.owes_settings = stepper->owes_restoring;
}

/* A step is played by a leader too, but all at once, and with no release at its end. */
void remote_send_step(struct app *app, const struct position *from)
{
    const struct play_plan plan = {
        .from = *from,
        .to = *app_playhead(app),
        .pace = {.rate = ratio_whole(1)},
        .is_muted = sound_is_muted,
        .sends_clock = cue_for_playing(from, app_playhead(app)).clocks <= MOST_STEP_CLOCKS,
        .sends_events = !sound_is_of_other(app),
        .leaves_channels = !app->playback.remote.owes_settings,
        .heard = &app->document->stepper.history,
    };
    struct leader leader;

    if (!plan.sends_clock)
        stop_output(app);
    if (!remote_output(app) ||
        !leader_open(&leader, app_song(app), &plan, (struct wire_sink){send_bytes, app}))
        return;
    leader.device = remote_output(app)->listener;
    for (leader_begin(&leader, 0); !leader_is_at_end(&leader);)
        leader_send_next(&leader);
    leader_close(&leader);
    app->playback.remote.owes_settings &= !plan.sends_events;
    flush(app);
}

void remote_relay_event(struct app *app, const struct event *event)
{
    if (app->playback.remote.is_following && !sound_is_of_other(app) &&
        !(event_starts_note(event) && sound_is_muted(app, event)))
        wire_send_event(&(struct wire_sink){send_bytes, app}, PORT_AT_ONCE, event);
}

void remote_send_jump(struct app *app)
{
    const struct cue cue = cue_for_jump(app_playhead(app));

    release_output(app);
    restore_settings(app);
    if (cue.is_unreachable)
        stop_output(app);
    else
        cue_send(cue, &(struct message_sink){send_message, app});
    flush(app);
}

void remote_silence(struct app *app)
{
    if (!remote_output(app))
        return;
    stepper_release(&app->document->stepper);
    release_output(app);
    stop_output(app);
    flush(app);
}

/* The input's clocks are not passed on, as two devices might then drive each other. */
static void begin_following(struct app *app)
{
    if (app->playback.is_playing) {
        playback_pause(app);
        app->playback.remote.has_jumped = true;
    }
    stop_output(app);
    app->playback.remote.is_following = true;
}

static void hear(void *context, const struct wire_message *message, int64_t at_ns)
{
    struct app *app = context;
    struct follower *follower = &app->playback.remote.follower;
    const uint8_t status = message->bytes[0];
    const bool jumps = status == STATUS_START || status == STATUS_SONG_POSITION;

    if (message_is_transport(status) && (status != STATUS_CLOCK || follower->meter.is_running)) {
        app->playback.remote.has_jumped |= jumps;
        begin_following(app);
        if (status == STATUS_CLOCK || status == STATUS_CONTINUE)
            restore_settings(app);
        follower_advance(follower, at_ns);
        motion_note_received(app, wire_short_message(message));
    }
    follower_receive(follower, message, at_ns);
    if (jumps || status == STATUS_STOP)
        release_output(app);
    if (jumps)
        restore_settings(app);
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
    const int64_t now_ns = port_now_ns(in);

    remote->has_jumped = false;
    port_receive(in, hear, app);
    if (!in->has_more && follower_deadline_ns(&remote->follower) <= now_ns) {
        if (!app->playback.is_playing)
            begin_following(app);
        follower_advance(&remote->follower, now_ns);
    }
    if (in->state != PORT_OPEN && !app->playback.is_playing) {
        begin_following(app);
        follower_catch_up(&remote->follower);
        remote_silence(app);
    }
    remote->is_following = false;
    flush(app);
    tell_faults(app);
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
