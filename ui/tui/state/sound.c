#include "tui/state/sound.h"

#include "common/hints.h"
#include "transport/chase.h"
#include "tui/state/app.h"

#define MILLISECOND_NS (NANOSECONDS_PER_SECOND / 1000)

/* Enough for a frame of the screen and a period or two of the device. */
#define DELAY_NS (70 * MILLISECOND_NS)
#define LONGEST_DELAY_NS (700 * MILLISECOND_NS)

#define RINGING_NS (800 * MILLISECOND_NS)
#define NEARLY_DUE_NS (120 * MILLISECOND_NS)
#define LONGEST_STEP_SECONDS ratio_whole(6)

enum {
    MOST_SENT_AT_ONCE = 4096
};

void sound_init(struct sound *sound)
{
    *sound = (struct sound){.fade_ns = INT64_MAX};
    channel_state_init(&sound->device);
}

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

static struct port *open_output(struct app *app)
{
    if (has_named_output(app))
        return remote_output(app);
    return app->sound.is_synth_open && !app->sound.synth.is_loading ? &app->sound.synth : NULL;
}

bool sound_is_of_other(const struct app *app)
{
    return app->sound.hearing == HEAR_OTHER && app->other.comparison;
}

bool sound_is_muted(const struct app *app, const struct event *event)
{
    return (!app->sound.is_on && app->sound.request.name) ||
           (!sound_is_of_other(app) && mutes_silence(&app->mutes, event->track));
}

static bool sends_events(const struct app *app)
{
    return !has_named_output(app) || sound_is_of_other(app);
}

static struct history *heard_history(const struct app *app)
{
    return sound_is_of_other(app) ? &app->other.comparison->heard : &app->document->stepper.history;
}

static const struct song *heard_song(const struct app *app)
{
    return heard_history(app)->cursor.song;
}

/* The two clocks are tied afresh when a message would be late, or the device has stood still. */
static int64_t sending_ns(struct app *app)
{
    struct sound *sound = &app->sound;

    if (has_named_output(app))
        return PORT_AT_ONCE;

    const int64_t port_ns = port_now_ns(&sound->synth);
    const int64_t delay_ns = sound->moment_ns + sound->offset_ns - port_ns;

    if (!sound->has_offset || delay_ns < 0 || delay_ns > LONGEST_DELAY_NS)
        sound->offset_ns = port_ns + DELAY_NS - sound->moment_ns;
    sound->has_offset = true;
    return sound->moment_ns + sound->offset_ns;
}

static void send_message(void *context, struct message message)
{
    struct app *app = context;

    if (!open_output(app))
        return;
    if (message.bytes[0] < STATUS_SYSEX) {
        held_receive(&app->sound.held, message);
        channel_state_receive(&app->sound.device, message.bytes[0], message.bytes[1],
                              message.bytes[2]);
    }
    port_send(open_output(app), sending_ns(app), message.bytes, message.size);
}

static void send_event(struct app *app, const struct event *event)
{
    if (!open_output(app) || (event_starts_note(event) && sound_is_muted(app, event)))
        return;
    if (event_is_channel(event)) {
        send_message(app, message_of(event->status, event->values[0], event->values[1]));
    } else if (event->status != STATUS_META) {
        const struct wire_sink sink = port_sink(open_output(app));

        channel_state_apply(&app->sound.device, event);
        wire_send_event(&sink, sending_ns(app), event);
    }
}

static void flush(struct app *app)
{
    if (open_output(app))
        port_flush(open_output(app));
}

static void set_channels(struct app *app, const struct channel_state *target)
{
    chase(&app->sound.device, target, &(struct message_sink){send_message, app});
    app->sound.device = *target;
}

/* Far into a large song it plays on with the wrong instruments, rather than keep a key waiting. */
static void restore_settings(struct app *app)
{
    struct sound *sound = &app->sound;
    struct history *history = heard_history(app);

    if (!sound->owes_settings || !open_output(app))
        return;
    if (!history_reaches(history, sound->next_tick)) {
        history_approach(history, sound->next_tick);
        return;
    }
    history_seek(history, sound->next_tick);
    set_channels(app, &history->channels);
    sound->owes_settings = false;
}

static void stop(struct sound *sound)
{
    if (sound->is_running)
        schedule_close(&sound->schedule);
    sound->is_running = false;
}

void sound_hush(struct app *app, int64_t at_ns)
{
    struct sound *sound = &app->sound;

    stop(sound);
    sound->moment_ns = at_ns;
    sound->fade_ns = INT64_MAX;
    held_release(&sound->held, &(struct message_sink){send_message, app});
    flush(app);
}

void sound_release_channels(struct app *app, uint16_t channels)
{
    app->sound.moment_ns = app->now_ns;
    for (uint8_t channel = 0; channel < MIDI_CHANNELS; channel++) {
        for (unsigned key = 0; key < MIDI_KEYS && channels >> channel & 1; key++) {
            for (unsigned count = app->sound.held.notes[channel][key]; count > 0; count--)
                send_message(app, message_of(STATUS_NOTE_OFF | channel, (uint8_t)key, 0));
        }
    }
    flush(app);
}

static void close_synth(struct sound *sound)
{
    if (sound->is_synth_open)
        port_close(&sound->synth);
    sound->is_synth_open = false;
    sound->has_offset = false;
    sound->held = (struct held){0};
    channel_state_init(&sound->device);
}

void sound_close(struct app *app)
{
    stop(&app->sound);
    close_synth(&app->sound);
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

/* The other file is heard at the same seconds. */
static struct position as_heard(const struct app *app, const struct position *position)
{
    return sound_is_of_other(app) ? position_at_seconds(&heard_song(app)->time, position->seconds)
                                  : *position;
}

static void start(struct app *app, struct play_plan plan, int64_t origin_ns)
{
    struct sound *sound = &app->sound;

    stop(sound);
    sound_is_loading(app);
    if (!has_named_output(app) && !sound->is_on)
        return;
    plan.sends_events = sends_events(app);
    plan.click = has_named_output(app) ? CLICK_WOOD_BLOCK : CLICK_BUILT_IN;
    sound->is_running = schedule_open(&sound->schedule, heard_song(app), &plan);
    sound->owes_settings = plan.sends_events;
    sound->next_tick = position_next_tick(&plan.from);
    sound->moment_ns = origin_ns;
    sound->fade_ns = INT64_MAX;
    if (sound->is_running)
        schedule_begin(&sound->schedule, origin_ns);
}

void sound_begin(struct app *app, int64_t origin_ns)
{
    struct play_plan plan = {
        .from = as_heard(app, app_playhead(app)),
        .to = song_end(heard_song(app)),
        .includes_to = true,
        .pace = app->playback.pacer.pace,
        .rendition = app->playback.rendition,
    };

    if (app->repeat.state == REPEAT_ON &&
        ratio_compare(app->repeat.end.seconds, plan.to.seconds) > 0) {
        plan.to = as_heard(app, &app->repeat.end);
        plan.includes_to = false;
    }
    app->sound.is_step = false;
    start(app, plan, origin_ns);
}

static void send_next(struct app *app, bool strikes)
{
    struct sound *sound = &app->sound;
    const struct due *due = &sound->schedule.next;

    if (due->kind == DUE_END) {
        sound->fade_ns = sound->is_step ? sound->moment_ns + RINGING_NS : INT64_MAX;
        stop(sound);
        return;
    }
    if (due->kind == DUE_CLICK && sound->clicks && strikes)
        metronome_send(&(struct message_sink){send_message, app}, sound->schedule.plan.click,
                       due->is_accented);
    if (due->kind == DUE_EVENT && (strikes || !event_starts_note(&due->event)))
        send_event(app, &due->event);
    if (due->kind == DUE_EVENT)
        sound->next_tick = due->event.tick + 1;
    schedule_advance(&sound->schedule);
}

/* Where there is more than can be sent, it starts again from the playhead. */
void sound_play_until(struct app *app, int64_t until_ns)
{
    struct sound *sound = &app->sound;

    if (sound->is_running)
        restore_settings(app);
    for (unsigned sent = 0; sound->is_running && sound->schedule.next.at_ns <= until_ns; sent++) {
        if (sent == MOST_SENT_AT_ONCE) {
            sound_hush(app, app->now_ns);
            if (!sound->is_step)
                sound_begin(app, playback_due_ns(app, app_playhead(app)));
            break;
        }
        sound->moment_ns = sound->schedule.next.at_ns;
        send_next(app, true);
    }
    flush(app);
}

/* Of a step that another overtakes, the notes that were nearly due are heard, and the rest not. */
static void finish_step(struct app *app)
{
    struct sound *sound = &app->sound;

    sound->moment_ns = app->now_ns;
    for (unsigned sent = 0; sound->is_running && sent < MOST_SENT_AT_ONCE; sent++)
        send_next(app, sound->schedule.next.at_ns - app->now_ns < NEARLY_DUE_NS);
}

void sound_step(struct app *app, const struct position *from, const struct position *to)
{
    struct sound *sound = &app->sound;
    const struct position limit =
        position_at_seconds(&app_song(app)->time, ratio_add(from->seconds, LONGEST_STEP_SECONDS));
    const struct position last = position_compare(to, &limit) < 0 ? *to : limit;
    const struct play_plan plan = {
        .from = as_heard(app, from), .to = as_heard(app, &last), .pace = {.rate = ratio_whole(1)}};

    if (sound->is_step)
        finish_step(app);
    if (sound->is_running || !sound->is_step ||
        position_compare(&sound->schedule.plan.to, &plan.from) != 0)
        sound_hush(app, app->now_ns);
    sound->is_step = true;
    start(app, plan, app->now_ns);
    if (!sound_is_loading(app))
        sound_play_until(app, app->now_ns);
}

void sound_advance(struct app *app)
{
    struct sound *sound = &app->sound;
    const bool was_loading = sound->is_synth_open && sound->synth.is_loading;

    if (sound->is_synth_open)
        port_check(&sound->synth);
    if (sound->is_synth_open && sound->synth.state != PORT_OPEN)
        give_up(app);
    if (sound->is_running && sound->is_step && was_loading)
        schedule_begin(&sound->schedule, sound->moment_ns = app->now_ns);
    if (sound->is_running && sound->is_step && !sound_is_loading(app))
        sound_play_until(app, app->now_ns);
    if (sound->fade_ns <= app->now_ns) {
        sound_hush(app, app->now_ns);
        sound->has_offset = false;
    }
}

int64_t sound_deadline_ns(const struct app *app)
{
    const struct sound *sound = &app->sound;

    if (app->playback.is_waiting || (sound->is_synth_open && sound->synth.is_loading))
        return INT64_MAX;
    return sound->is_running ? sound->schedule.next.at_ns : sound->fade_ns;
}

int sound_descriptor(const struct app *app)
{
    return app->sound.is_synth_open ? app->sound.synth.descriptor : -1;
}

void sound_toggle(struct app *app)
{
    struct sound *sound = &app->sound;

    sound_hush(app, app->now_ns);
    remote_release(app);
    sound->is_on = !sound->is_on && sound->request.name;
    sound->is_unavailable = false;
    app_say(app, ROLE_NOTE, "Sound %s", sound->is_on ? "on" : "off");
    sound_is_loading(app);
    playback_rebase(app);
}

void sound_toggle_clicks(struct app *app)
{
    struct sound *sound = &app->sound;

    sound->clicks = !sound->clicks;
    if (sound->clicks && !sound->is_on && !has_named_output(app))
        app_say(app, ROLE_NOTE, "Metronome on, but %s",
                sound->is_unavailable ? "there is no sound" : "the sound is off; a turns it on");
    else
        app_say(app, ROLE_NOTE, "Metronome %s", sound->clicks ? "on" : "off");
}

/* A named output passes between the stepper and us with what each has set on it. */
void sound_choose(struct app *app, enum hearing hearing)
{
    struct sound *sound = &app->sound;
    const struct channel_state *channels = &app->document->stepper.channels;

    sound_hush(app, app->now_ns);
    remote_release(app);
    if (has_named_output(app) && sound_is_of_other(app))
        set_channels(app, channels);
    else if (has_named_output(app))
        sound->device = *channels;
    sound->hearing = hearing;
    playback_rebase(app);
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
    if (next == HEAR_PLAYER)
        app_say(app, ROLE_NOTE, "Space plays by the times of %s", app->player->name);
    else if (app->other.comparison)
        app_say(app, ROLE_NOTE, "You hear %s: %s", next == HEAR_OTHER ? "B" : "A",
                next == HEAR_OTHER ? app->other.path : app->path);
    else
        app_say(app, ROLE_NOTE, "Space plays by the right times");
}
