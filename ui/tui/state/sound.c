#include "tui/state/sound.h"

#include "common/hints.h"
#include "tui/state/app.h"

#define MILLISECOND_NS (NANOSECONDS_PER_SECOND / 1000)

/* Enough for a frame of the screen and a period or two of the device. */
#define DELAY_NS (70 * MILLISECOND_NS)

#define RINGING_NS (800 * MILLISECOND_NS)
#define NEARLY_DUE_NS (120 * MILLISECOND_NS)
#define LONGEST_STEP_SECONDS ratio_whole(6)

enum {
    MOST_SENT_AT_ONCE = 16384,
    MOST_SENT_TO_NAMED_OUTPUT = 512 /* which may take them slowly */
};

void sound_offer(struct app *app, struct port_request request, bool is_on)
{
    request.direction = PORT_OUT;
    request.is_occasional = true;
    app->sound.request = request;
    app->sound.is_on = is_on;
}

static bool has_named_output(const struct app *app)
{
    return app->playback.remote.ports[PORT_OUT] != NULL;
}

struct port *sound_output(struct app *app)
{
    struct sound *sound = &app->sound;

    if (has_named_output(app))
        return remote_output(app);
    return sound->is_on && sound->is_synth_open && !sound->synth.is_loading ? &sound->synth : NULL;
}

bool sound_is_of_other(const struct app *app)
{
    return app->sound.hearing == HEAR_OTHER && app->other.comparison;
}

bool sound_is_muted(void *context, const struct event *event)
{
    const struct app *app = context;

    return (!app->sound.is_on && app->sound.request.name) ||
           (!sound_is_of_other(app) && mutes_silence(&app->mutes, event->track));
}

void sound_close(struct app *app)
{
    playback_halt(app);
    if (app->sound.is_synth_open)
        port_close(&app->sound.synth);
    app->sound.is_synth_open = false;
}

/* A missing device's usual hint is about commands, which is no help on the screen. */
static void give_up(struct app *app)
{
    struct failure failure = app->sound.synth.failure;

    sound_close(app);
    app->sound.is_on = false;
    app->sound.is_unavailable = true;
    app_say(app, ROLE_NOTE, "No sound: %s",
            failure.cause == CAUSE_NO_AUDIO ? failure.message : with_hint(&failure));
}

bool sound_is_loading(struct app *app)
{
    struct sound *sound = &app->sound;

    if (sound->is_on && !sound->is_synth_open && !has_named_output(app)) {
        sound->opened_ns = app->now_ns;
        sound->is_synth_open = port_open(&sound->synth, &sound->request);
        if (!sound->is_synth_open)
            give_up(app);
    }
    return sound->is_synth_open && sound->synth.is_loading;
}

static struct history *heard_history(const struct app *app)
{
    return sound_is_of_other(app) ? &app->other.comparison->heard : &app->document->stepper.history;
}

bool sound_approach(struct app *app, const struct position *position)
{
    struct history *history = heard_history(app);
    const struct position heard =
        sound_is_of_other(app) ? position_at_seconds(&history->cursor.song->time, position->seconds)
                               : *position;

    if (!sound_output(app) || history_reaches(history, position_next_tick(&heard)))
        return true;
    history_approach(history, position_next_tick(&heard));
    return false;
}

/* What a step sends early, because another has overtaken it, is not heard late. */
static void send_bytes(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const struct sound *sound = &((struct app *)context)->sound;

    if (sound->port)
        port_send(sound->port, sound->lead_ns > 0 ? MIN(at_ns, sound->horizon_ns) : PORT_AT_ONCE,
                  bytes, size);
}

/* The leader goes by the synthesizer's clock, so that may rest only while it has no leader. */
static void use_port(struct sound *sound, struct port *port, int64_t lead_ns)
{
    sound->port = port;
    sound->lead_ns = lead_ns;
    if (sound->synth.is_in_use == (port == &sound->synth))
        return;
    sound->synth.is_in_use = port == &sound->synth;
    port_check(&sound->synth);
}

bool sound_open_leader(struct app *app, struct play_plan plan, int64_t lead_ns)
{
    struct sound *sound = &app->sound;

    use_port(sound, sound_output(app), lead_ns);
    plan.sends_events &= sound->port != NULL;
    plan.heard = heard_history(app);
    plan.is_muted = sound_is_muted;
    if (sound->clicks && sound->port)
        plan.click = has_named_output(app) ? CLICK_WOOD_BLOCK : CLICK_BUILT_IN;
    sound->is_leading =
        leader_open(&sound->leader, app_song(app), &plan, (struct wire_sink){send_bytes, app});
    if (!sound->is_leading)
        app_say(app, ROLE_ERROR, "Out of memory: the song cannot be played");
    else if (plan.sends_events)
        sound->leader.device = sound->port->listener;
    return sound->is_leading;
}

void sound_close_leader(struct app *app)
{
    if (app->sound.is_leading)
        leader_close(&app->sound.leader);
    app->sound.is_leading = app->sound.owes_step = false;
}

int64_t sound_now_ns(const struct app *app)
{
    return app->sound.lead_ns > 0 ? port_now_ns(app->sound.port) : app->now_ns;
}

int64_t sound_soonest_ns(const struct app *app)
{
    const struct sound *sound = &app->sound;

    return sound_now_ns(app) + (sound->lead_ns > 0 ? sound->port->relay_ns + DELAY_NS : 0);
}

int64_t sound_wake_ns(const struct app *app, int64_t at_ns)
{
    return app->sound.lead_ns > 0 ? app->now_ns + port_sleep_ns(app->sound.port, at_ns) : at_ns;
}

static bool is_step_ringing(const struct app *app)
{
    return !app->playback.is_playing && leader_is_at_end(&app->sound.leader);
}

static void send_until(struct app *app, int64_t beyond_horizon_ns,
                       void (*after_each)(struct app *app, enum sent sent))
{
    struct sound *sound = &app->sound;
    unsigned left = remote_output(app) ? MOST_SENT_TO_NAMED_OUTPUT : MOST_SENT_AT_ONCE;

    sound->horizon_ns = sound_now_ns(app) + sound->lead_ns;
    while (left-- > 0 && sound->is_leading && !is_step_ringing(app) &&
           leader_deadline_ns(&sound->leader) <= sound->horizon_ns + beyond_horizon_ns) {
        const enum sent sent = leader_send_next(&sound->leader);

        if (after_each)
            after_each(app, sent);
    }
    if (sound->port)
        port_flush(sound->port);
}

void sound_send_due(struct app *app, void (*after_each)(struct app *app, enum sent sent))
{
    send_until(app, 0, after_each);
}

static void send_release(void *app, struct message message)
{
    port_send(sound_output(app), remote_sending_ns(app), message.bytes, message.size);
}

void sound_release(struct app *app, uint16_t channels)
{
    struct port *port = sound_output(app);

    if (!port)
        return;

    struct held held = port->listener.held;

    for (unsigned channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (channels >> channel & 1)
            continue;
        memset(held.notes[channel], 0, sizeof held.notes[channel]);
        memset(held.pedals[channel], 0, sizeof held.pedals[channel]);
    }
    held_release(&held, &(struct message_sink){send_release, app});
    port_flush(port);
    app->playback.remote.owes_settings = true;
}

void sound_hush(struct app *app)
{
    struct sound *sound = &app->sound;

    sound_close_leader(app);
    if (sound->port && sound->leader.schedule.plan.sends_events)
        sound_release(app, UINT16_MAX);
    use_port(sound, NULL, 0);
}

/* A named output gets the stepper's messages at once, so nothing may be queued before them. */
static void begin_step(struct app *app)
{
    struct sound *sound = &app->sound;
    const struct port *port = sound_output(app);

    sound->owes_step = false;
    if (!port || !sound_open_leader(app, sound->step,
                                    has_named_output(app) ? 0 : MIN(port->lead_ns, DELAY_NS)))
        return;

    const int64_t origin_ns = sound_soonest_ns(app);

    leader_begin(&sound->leader, origin_ns);
    leader_postpone(&sound->leader, 0, origin_ns);
}

static int64_t step_due_ns(const struct app *app)
{
    return leader_deadline_ns(&app->sound.leader) + (is_step_ringing(app) ? RINGING_NS : 0) -
           app->sound.lead_ns;
}

static void advance_step(struct app *app)
{
    struct sound *sound = &app->sound;

    if (sound->owes_step && !sound_is_loading(app) && sound_approach(app, &sound->step.from))
        begin_step(app);
    if (!sound->is_leading || app->playback.is_playing)
        return;
    sound_send_due(app, NULL);
    if (is_step_ringing(app) && step_due_ns(app) <= sound_now_ns(app))
        sound_hush(app);
}

/* Notes ring on into the next step, if that leaves none of this one unheard. */
void sound_step(struct app *app, const struct position *from, const struct position *to)
{
    struct sound *sound = &app->sound;
    const struct position limit =
        position_at_seconds(&app_song(app)->time, ratio_add(from->seconds, LONGEST_STEP_SECONDS));

    send_until(app, NEARLY_DUE_NS, NULL);
    if (sound->is_leading && is_step_ringing(app) && position_compare(&sound->step.to, from) == 0)
        sound_close_leader(app);
    else
        sound_hush(app);
    sound->step = (struct play_plan){
        .from = *from,
        .to = position_compare(to, &limit) < 0 ? *to : limit,
        .pace = {.rate = ratio_whole(1)},
        .sends_events = !has_named_output(app) || sound_is_of_other(app),
    };
    sound->owes_step = true;
    advance_step(app);
}

void sound_advance(struct app *app)
{
    struct sound *sound = &app->sound;

    if (sound->is_synth_open)
        port_check(&sound->synth);
    if (sound->is_synth_open && sound->synth.state != PORT_OPEN)
        give_up(app);
    advance_step(app);
}

int64_t sound_deadline_ns(const struct app *app)
{
    const struct sound *sound = &app->sound;

    if (sound->owes_step)
        return sound->is_synth_open && sound->synth.is_loading ? INT64_MAX : app->now_ns;
    return sound->is_leading && !app->playback.is_playing ? sound_wake_ns(app, step_due_ns(app))
                                                          : INT64_MAX;
}

int sound_descriptor(const struct app *app)
{
    return app->sound.is_synth_open ? app->sound.synth.descriptor : -1;
}

static void release_for_change(struct app *app)
{
    if (app->playback.is_playing)
        playback_replan(app);
    else
        sound_hush(app);
    sound_release(app, UINT16_MAX);
}

void sound_toggle(struct app *app)
{
    struct sound *sound = &app->sound;

    release_for_change(app);
    sound->is_on = !sound->is_on && sound->request.name;
    sound->is_unavailable = false;
    app_say(app, ROLE_NOTE, "Sound %s", sound->is_on ? "on" : "off");
    sound_is_loading(app);
}

void sound_toggle_clicks(struct app *app)
{
    struct sound *sound = &app->sound;

    playback_replan(app);
    sound->clicks = !sound->clicks;
    if (sound->clicks && !sound->is_on && !has_named_output(app))
        app_say(app, ROLE_NOTE, "Metronome on, but %s",
                sound->is_unavailable ? "there is no sound" : "the sound is off; a turns it on");
    else
        app_say(app, ROLE_NOTE, "Metronome %s", sound->clicks ? "on" : "off");
}

void sound_choose(struct app *app, enum hearing hearing)
{
    release_for_change(app);
    app->sound.hearing = hearing;
}

void sound_choose_next(struct app *app)
{
    const bool exists[HEARING_COUNT] = {true, app->other.comparison != NULL, app->player != NULL};
    enum hearing next = app->sound.hearing;

    do {
        next = (enum hearing)((next + 1) % HEARING_COUNT);
    } while (!exists[next]);
    if (next == app->sound.hearing) {
        app_say(app, ROLE_NOTE,
                "There is nothing else to hear: choose a player, or open two files");
        return;
    }
    sound_choose(app, next);
    if (next == HEAR_PLAYER && app->player)
        app_say(app, ROLE_NOTE, "Space plays by the times of %s", app->player->name);
    else if (app->other.comparison)
        app_say(app, ROLE_NOTE, "You hear %s: %s", next == HEAR_OTHER ? "B" : "A",
                next == HEAR_OTHER ? app->other.path : app->path);
    else
        app_say(app, ROLE_NOTE, "Space plays by the right times");
}
