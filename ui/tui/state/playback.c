#include "tui/state/playback.h"

#include "base/number.h"
#include "tui/state/app.h"

#define LONGEST_WAIT_FOR_SOUND_NS (3 * NANOSECONDS_PER_SECOND)
#define LONGEST_ARREARS_NS (NANOSECONDS_PER_SECOND / 4)

static const struct pace paces[] = {
    {true, {1, 1}},   {true, {2, 1}},   {true, {4, 1}},   {false, {1, 8}}, {false, {1, 4}},
    {false, {1, 2}},  {false, {1, 1}},  {false, {2, 1}},  {false, {4, 1}}, {false, {8, 1}},
    {false, {16, 1}}, {false, {32, 1}}, {false, {64, 1}},
};

enum {
    MOST_FAULTY_CLOCKS_AT_ONCE = 1024,
    OWN_PACE = 6,
    SLOWEST = -OWN_PACE,
    FASTEST = (int)COUNT_OF(paces) - 1 - OWN_PACE
};

static struct pace pace_of(const struct playback *playback)
{
    return paces[OWN_PACE + playback->speed];
}

static struct rendition *heard_rendition(const struct app *app)
{
    struct player_report *report = player_list_report(app->document->players, app->player);

    return report && app->sound.hearing == HEAR_PLAYER && !pace_of(&app->playback).is_clock_rate
               ? &report->rendition
               : NULL;
}

static struct position as_played(const struct playback *playback, const struct position *position)
{
    return playback->rendition ? rendition_position(playback->rendition, WORST_TRACK, position)
                               : *position;
}

int64_t playback_due_ns(const struct app *app, const struct position *position)
{
    const struct position played = as_played(&app->playback, position);

    return pacer_deadline_ns(&app->playback.pacer, &played);
}

static int64_t end_of_patience_ns(const struct app *app)
{
    return app->sound.opened_ns + LONGEST_WAIT_FOR_SOUND_NS;
}

static bool must_wait(struct app *app)
{
    return (sound_is_loading(app) && app->now_ns < end_of_patience_ns(app)) ||
           (app->sound.hearing == HEAR_PLAYER && !app->document->players);
}

static void rebase_at(struct app *app, int64_t origin_ns)
{
    struct playback *playback = &app->playback;

    if (!playback->is_playing)
        return;
    playback->rendition = heard_rendition(app);

    const struct position from = as_played(playback, app_playhead(app));

    playback->pacer = pacer_start(&app_song(app)->time, pace_of(playback), &from, origin_ns);
    playback->is_waiting = must_wait(app);
    playback->is_leaving = true;
    playback->stop_ns = INT64_MAX;
    sound_begin(app, origin_ns);
}

void playback_rebase(struct app *app)
{
    rebase_at(app, app->now_ns);
}

static bool is_in_loop(const struct app *app)
{
    return app->repeat.state == REPEAT_ON &&
           position_compare(app_playhead(app), &app->repeat.end) <= 0;
}

static bool is_over(const struct app *app)
{
    return stepper_is_finished(&app->document->stepper) && !is_in_loop(app);
}

void playback_enter_loop(struct app *app)
{
    if (app->playback.is_playing && app->repeat.state == REPEAT_ON &&
        (position_compare(app_playhead(app), &app->repeat.start) < 0 ||
         position_compare(app_playhead(app), &app->repeat.end) >= 0))
        motion_jump(app, &app->repeat.start);
}

void playback_start(struct app *app)
{
    motion_finish_step(app);
    sound_hush(app, app->now_ns);
    app->sound.has_offset = false;
    app->breakpoints.hunt.times = 0;
    if (app->repeat.state != REPEAT_ON && is_over(app)) {
        const struct position start = position_at_tick(&app_song(app)->time, 0);

        motion_jump(app, &start);
    }
    app->playback.is_playing = true;
    playback_enter_loop(app);
    playback_rebase(app);
}

void playback_pause(struct app *app)
{
    app->playback.is_playing = app->playback.is_waiting = false;
    sound_hush(app, app->now_ns);
    remote_silence(app);
}

void playback_change_speed(struct app *app, int64_t steps)
{
    app->playback.speed = (int)CLAMP(app->playback.speed + steps, SLOWEST, FASTEST);
    playback_rebase(app);
}

static struct position earlier_of(struct position a, struct position b)
{
    return position_compare(&a, &b) < 0 ? a : b;
}

/* The next clock or event to be sent, which may be at the playhead itself. */
static struct position next_to_send(struct app *app)
{
    const struct time_map *time = &app_song(app)->time;
    const uint64_t tick = cursor_next_tick(&app->document->stepper.cursor);
    const struct position clock =
        grid_line(time, GRID_CLOCK, grid_ceiling(time, GRID_CLOCK, app_playhead(app)));

    if (stepper_is_finished(&app->document->stepper))
        return clock;
    return earlier_of(clock, position_at_tick(time, MIN(tick, app_song(app)->end_tick)));
}

static struct position clock_after(const struct app *app, const struct position *position)
{
    const struct time_map *time = &app_song(app)->time;

    return grid_line(time, GRID_CLOCK, grid_floor(time, GRID_CLOCK, position) + 1);
}

static struct position next_move(struct app *app)
{
    return remote_output(app) ? next_to_send(app) : clock_after(app, app_playhead(app));
}

int64_t playback_deadline_ns(struct app *app)
{
    const struct playback *playback = &app->playback;

    if (!playback->is_playing)
        return INT64_MAX;
    if (playback->is_waiting)
        return must_wait(app) ? end_of_patience_ns(app) : app->now_ns;

    const struct position next = next_move(app);
    const int64_t move_ns = playback_due_ns(app, &next);

    return MIN(move_ns, playback->stop_ns);
}

/* A faulty player's time cannot be turned back into a position, so its clocks are tried in turn. */
static struct position position_reached(struct app *app)
{
    const struct position last = is_in_loop(app) ? app->repeat.end : song_end(app_song(app));
    const struct position limit = clock_after(app, &last);

    if (!app->playback.rendition)
        return earlier_of(pacer_position(&app->playback.pacer, app->now_ns), limit);

    struct position reached = *app_playhead(app);
    struct position next = next_move(app);

    for (int i = 0; i < MOST_FAULTY_CLOCKS_AT_ONCE && playback_due_ns(app, &next) <= app->now_ns;
         i++) {
        reached = next;
        next = clock_after(app, &reached);
    }
    return earlier_of(reached, limit);
}

/* With an output, what is due lies at `reached` itself, so it goes on to the next tick or clock. */
static struct position target_for(const struct app *app, const struct position *reached)
{
    const struct time_map *time = &app_song(app)->time;

    if (!remote_output(app))
        return grid_line(time, GRID_CLOCK, grid_floor(time, GRID_CLOCK, reached));

    const struct position last =
        is_in_loop(app) ? *reached : earlier_of(*reached, song_end(app_song(app)));

    return earlier_of(clock_after(app, &last),
                      position_at_tick(time, tick_key(ratio_floor(last.tick)) + 1));
}

struct stop {
    bool exists;
    struct position position;
    struct hit hit; /* none at the end of the loop */
};

static struct stop stop_up_to(struct app *app, const struct position *horizon)
{
    const struct position *playhead = app_playhead(app);
    const bool ends_loop = is_in_loop(app) && position_compare(&app->repeat.end, horizon) <= 0;
    const struct hit hit =
        breakpoints_first(app,
                          app->playback.is_leaving ? tick_key(ratio_floor(playhead->tick)) + 1
                                                   : position_next_tick(playhead),
                          ends_loop ? position_next_tick(&app->repeat.end)
                                    : tick_key(ratio_floor(horizon->tick)) + 1);

    if (hit.breakpoint)
        return (struct stop){true, position_at_tick(&app_song(app)->time, hit.tick), hit};
    return (struct stop){.exists = ends_loop, .position = app->repeat.end};
}

/* The next lap is timed from when this one was due to end, so that the pulse stays steady. */
static void arrive(struct app *app, const struct stop *stop)
{
    const int64_t due_ns = app->playback.stop_ns;

    sound_hush(app, due_ns);
    if (stop->hit.breakpoint) {
        playback_pause(app);
        breakpoints_tell(app, &stop->hit);
        return;
    }
    motion_jump(app, &app->repeat.start);
    rebase_at(app, app->now_ns - due_ns < LONGEST_ARREARS_NS ? due_ns : app->now_ns);
    app->playback.is_leaving = false;
}

/* True if it has gone round the loop, so that more may be due. */
static bool play_what_is_due(struct app *app)
{
    struct playback *playback = &app->playback;

    if (!playback->is_playing || playback->is_waiting || app->long_step.is_under_way)
        return false;

    const struct position reached = position_reached(app);
    const struct position horizon = clock_after(app, &reached);
    const struct stop stop = stop_up_to(app, &horizon);
    const struct position target =
        earlier_of(target_for(app, &reached), stop.exists ? stop.position : horizon);

    playback->stop_ns = stop.exists ? playback_due_ns(app, &stop.position) : INT64_MAX;
    sound_play_until(app, MIN(app->now_ns, playback->stop_ns - 1));
    if (playback->stop_ns <= app->now_ns) {
        playback->is_leaving = false;
        if (!motion_play_towards(app, &stop.position))
            return false;
        arrive(app, &stop);
        return !stop.hit.breakpoint;
    }
    if (!is_over(app) && playback_deadline_ns(app) <= app->now_ns &&
        position_compare(&target, app_playhead(app)) > 0) {
        motion_play_towards(app, &target);
        playback->is_leaving = false;
    }
    if (is_over(app))
        playback_pause(app);
    return false;
}

void playback_advance(struct app *app)
{
    if (app->playback.is_waiting)
        playback_rebase(app);
    if (play_what_is_due(app))
        play_what_is_due(app);
}

void playback_add_speed(struct text *out, const struct playback *playback)
{
    const struct pace pace = pace_of(playback);

    number_add_integer(out, pace.rate.numerator);
    if (pace.rate.denominator > 1) {
        text_add_char(out, '/');
        number_add_integer(out, pace.rate.denominator);
    }
    if (pace.is_clock_rate)
        text_format(out, " clock%s/s", PLURAL(pace.rate.numerator));
    else
        text_add(out, theme_glyph(GLYPH_TIMES));
}
