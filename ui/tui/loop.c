#include "tui/loop.h"

#include <sys/ioctl.h>

#include "common/signals.h"
#include "port/pause.h"
#include "tui/screen.h"
#include "tui/state/actions.h"
#include "tui/state/keys.h"

#define FRAME_NS (NANOSECONDS_PER_SECOND / 60)

enum {
    OWN_SOURCES = 6 /* to wait on, besides the ports */
};

static void advance_jobs(struct app *app)
{
    do
        analysis_advance(app);
    while (worker_advance(app));
}

/* Each key acts on the screen as the one before it left it, so each is followed by a draw. */
static bool handle_keys(struct app *app)
{
    bool has_drawn = false;

    for (int32_t key;
         !app->wants_to_quit && !signals_ask_anything() && (key = key_read()) != NO_KEY;
         has_drawn = true) {
        if (key == SPECIAL(KEY_MOUSE))
            mouse_handle(app);
        else if (key != SPECIAL(KEY_RESIZE))
            actions_handle_key(app, key);
        advance_jobs(app);
        playback_advance(app);
        remote_tell_ends(app);
        screen_draw(app);
    }
    return has_drawn;
}

/* Slow work is drawn once a frame, and when it is done. True if there is nothing new to draw. */
static bool work_unseen(struct app *app)
{
    if (app->drawn_ns == 0 || !work_is_due(app))
        return false;
    work_do_slice(app);
    return work_is_due(app) && app->now_ns - app->drawn_ns < FRAME_NS;
}

/* Ports wake the loop for every message, which can be far more often than is worth drawing. */
static bool puts_off_frame(struct app *app)
{
    app->owes_frame = (remote_input(app) || remote_output(app)) && app->drawn_ns != 0 &&
                      app->now_ns - app->drawn_ns < FRAME_NS;
    return app->owes_frame;
}

/* A terminal that has stopped reading must not hold up the music. */
static void send_frame(struct app *app)
{
    app->is_terminal_stalled =
        app->terminal_descriptor >= 0 && !descriptor_is_ready(app->terminal_descriptor, POLLOUT);
    if (!app->is_terminal_stalled) {
        curs_set(app->prompt.kind != NULL);
        refresh();
    }
    app->drawn_ns = app->now_ns;
    app->owes_frame = false;
}

void loop_turn(struct app *app, int64_t now_ns)
{
    app->now_ns = now_ns;
    if (signals_take_resumed()) {
        if (remote_output(app))
            port_catch_up(remote_output(app));
        playback_halt(app);
        clearok(curscr, TRUE);
    }
    if (watch_wants_reload(&app->watch, now_ns))
        versions_reload(app);
    if (watch_wants_reload(&app->other.watch, now_ns))
        other_reload(app);
    advance_jobs(app);
    sound_advance(app);
    remote_advance(app);
    playback_advance(app);
    if (!handle_keys(app)) {
        if (work_unseen(app) || puts_off_frame(app))
            return;
        screen_draw(app);
    }
    send_frame(app);
}

/* Clocks that come quicker than frames are played together, unless they are being sent. */
static int64_t next_deadline_ns(struct app *app)
{
    const int64_t frame_ns = app->drawn_ns + FRAME_NS;
    const int64_t playing_ns = MIN(playback_deadline_ns(app), sound_deadline_ns(app));
    const int64_t remote_ns = remote_deadline_ns(app);
    int64_t deadline_ns = remote_output(app) ? playing_ns : MAX(playing_ns, frame_ns);

    if (work_is_due(app))
        return 0;
    if (app->owes_frame)
        deadline_ns = MIN(deadline_ns, frame_ns);
    deadline_ns = MIN(deadline_ns, remote_ns);
    deadline_ns = MIN(deadline_ns, app->other.watch.due_ns);
    return MIN(deadline_ns, app->watch.due_ns);
}

/* Input that was ready may have been discarded since, so an empty read alone proves nothing. */
static bool has_ended(const struct pollfd *input)
{
    int waiting = 0;

    return input->revents && descriptor_has_hung_up(input->fd) &&
           (ioctl(input->fd, FIONREAD, &waiting) != 0 || waiting == 0);
}

/* False once the terminal has gone. */
static bool wait_for_something(struct app *app, int input_descriptor)
{
    const int64_t deadline_ns = next_deadline_ns(app);
    struct pollfd sources[OWN_SOURCES + PORT_DIRECTION_COUNT] = {
        {.fd = input_descriptor, .events = POLLIN},
        {.fd = app->watch.descriptor, .events = POLLIN},
        {.fd = app->other.watch.descriptor, .events = POLLIN},
        {.fd = app->worker.bell.descriptor, .events = POLLIN},
        {.fd = sound_descriptor(app), .events = POLLIN},
        {.fd = app->is_terminal_stalled ? app->terminal_descriptor : -1, .events = POLLOUT},
    };

    remote_sources(app, sources + OWN_SOURCES);
    return signals_wait(sources, COUNT_OF(sources), deadline_ns) <= 0 || !has_ended(&sources[0]);
}

/* An audio server would wait for a client that has been stopped, or throw it out. */
static void suspend(struct app *app)
{
    sound_close(app);

    struct port *out = remote_output(app);
    const struct listener paused = out ? port_pause(out) : (struct listener){0};

    endwin();
    signals_suspend();

    /* A new leader presses the pedals and sends Continue itself, in time with its first clock. */
    if (out)
        port_resume(out, app->playback.is_playing ? &(struct listener){0} : &paused, PORT_AT_ONCE);
}

void loop_run(struct app *app, int input_descriptor, int output_descriptor)
{
    app->terminal_descriptor = output_descriptor;
    signals_guard_output(output_descriptor);
    do {
        if (signals_ask_to_suspend())
            suspend(app);
        loop_turn(app, monotonic_ns());
    } while (!app->wants_to_quit && !signals_ask_to_quit() &&
             (signals_ask_to_suspend() || wait_for_something(app, input_descriptor)) &&
             !signals_ask_to_quit());
}
