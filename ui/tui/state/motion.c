#include "tui/state/motion.h"

#include "common/signals.h"
#include "tui/state/app.h"

enum {
    EVENTS_PER_SLICE = 16384,
    SENT_EVENTS_PER_SLICE = 512 /* a port may take them slowly */
};

static void note_played(void *context, const struct event *event)
{
    struct last_move *move = &((struct app *)context)->last_move;

    if (move->played_count < LAST_MOVE_EVENTS)
        move->played[move->played_count] = *event;
    move->played_count++;
    remote_relay_event(context, event);
}

static void note_sent(void *context, struct message message)
{
    struct last_move *move = &((struct app *)context)->last_move;

    if ((message.bytes[0] & 0xF0) == STATUS_NOTE_OFF)
        move->released_count++;
    else
        move->restored_count++;
}

void motion_attach(struct app *app)
{
    app->document->stepper.listener =
        (struct stepper_listener){note_played, note_sent, app, signals_ask_anything};
    app->last_move = (struct last_move){0};
    remote_rebase(app);
}

static void begin_move(struct app *app, struct cue cue)
{
    app->breakpoints.hunt.times = 0;
    app->long_step.is_under_way = false;
    app->last_move = (struct last_move){
        .has_happened = true, .cue = cue, .first_played = app->document->stepper.cursor.index};
}

static void end_move(struct app *app)
{
    remote_rebase(app);
    app_follow_playhead(app);
}

void motion_note_received(struct app *app, struct message message)
{
    begin_move(app, (struct cue){0});
    app->last_move.received = message;
}

void motion_follow(struct app *app, const struct position *target)
{
    struct stepper *stepper = &app->document->stepper;

    if (position_compare(target, app_playhead(app)) < 0) {
        const bool is_in_loop = position_compare(&app->repeat.start, target) <= 0;

        stepper_jump_hastily(
            stepper, app->repeat.state == REPEAT_ON && is_in_loop ? &app->repeat.start : target);
    }
    begin_move(app, cue_for_playing(app_playhead(app), target));
    if (!stepper_play_towards(stepper, target, EVENTS_PER_SLICE))
        stepper_jump_hastily(stepper, target);
    end_move(app);
}

static void jump(struct app *app, struct position target)
{
    playback_halt(app);
    begin_move(app, cue_for_jump(&target));
    stepper_jump_hastily(&app->document->stepper, &target);
    remote_send_jump(app);
    end_move(app);
}

void motion_finish_step(struct app *app)
{
    if (app->long_step.is_under_way && app->long_step.count.left == 0)
        jump(app, app->long_step.to);
    app->long_step.is_under_way = false;
}

void motion_jump(struct app *app, const struct position *target)
{
    const struct position end = song_end(app_song(app));

    jump(app, position_compare(target, &end) > 0 ? end : *target);
}

void motion_go_to(struct app *app, const struct position *target, const char *as_typed)
{
    motion_jump(app, target);
    if (position_compare(target, app_playhead(app)) > 0)
        app_say(app, ROLE_NOTE, "The song ends before %s", as_typed);
}

static void play_on(struct app *app)
{
    struct stepper *stepper = &app->document->stepper;
    const uint32_t events = remote_output(app) ? SENT_EVENTS_PER_SLICE : EVENTS_PER_SLICE;
    const struct position from = stepper->position;

    app->long_step.is_under_way = !stepper_play_towards(stepper, &app->long_step.to, events);
    remote_send_step(app, &from);
    end_move(app);
    if (stepper_is_finished(stepper))
        remote_silence(app);
}

/* A step to the next event is heard from that event, without the rest before it. */
static void step_forward(struct app *app, enum step_unit unit, struct position target)
{
    const uint64_t event_tick =
        MIN(cursor_next_tick(&app->document->stepper.cursor), app_song(app)->end_tick);
    const struct position from = unit == STEP_EVENT
                                     ? position_at_tick(&app_song(app)->time, event_tick)
                                     : *app_playhead(app);

    begin_move(app, cue_for_playing(app_playhead(app), &target));
    app->long_step = (struct long_step){.from = *app_playhead(app), .to = target};
    if (!app->playback.is_playing)
        sound_step(app, &from, &target);
    play_on(app);
}

static void count_on(struct app *app)
{
    struct tick_count *count = &app->long_step.count;

    stepper_count_on(&app->document->stepper, count, EVENTS_PER_SLICE);
    if (count->left > 0)
        return;

    const struct position target = position_at_tick(&app_song(app)->time, count->tick);

    if (count->is_forward)
        step_forward(app, STEP_EVENT, target);
    else
        jump(app, target);
}

void motion_continue_step(struct app *app)
{
    if (app->long_step.count.left > 0)
        count_on(app);
    else
        play_on(app);
}

unsigned motion_step_percent(struct app *app)
{
    const struct long_step *step = &app->long_step;

    if (step->count.left > 0)
        return (unsigned)((uint128)100 * (step->whole_count - step->count.left) /
                          step->whole_count);
    return (unsigned)ratio_floor(
        ratio_divide(ratio_times(ratio_subtract(app_playhead(app)->tick, step->from.tick), 100),
                     ratio_subtract(step->to.tick, step->from.tick)));
}

void motion_step(struct app *app, enum step_unit unit, int64_t count)
{
    struct stepper *stepper = &app->document->stepper;
    const uint64_t steps = (uint64_t)llabs(count);

    if (app->playback.is_playing)
        playback_halt(app);
    motion_finish_step(app);
    if (count > 0 && stepper_is_finished(stepper)) {
        app_say(app, ROLE_NOTE, "This is the end; g goes to the start");
    } else if (count < 0 && app_playhead(app)->tick.numerator == 0) {
        app_say(app, ROLE_NOTE, "This is the start");
    } else if (unit == STEP_EVENT && steps > 1) {
        app->long_step = (struct long_step){.count = stepper_start_count(stepper, steps, count > 0),
                                            .whole_count = steps,
                                            .is_under_way = true};
        count_on(app);
    } else if (count > 0) {
        step_forward(app, unit, stepper_ahead(stepper, unit, steps));
    } else {
        const struct position target = stepper_behind(stepper, unit, steps);

        jump(app, target);
    }
}
