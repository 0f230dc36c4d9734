#include "tui/state/playback.h"

#include "base/number.h"
#include "tui/state/app.h"

static const struct pace paces[] = {
    {true, {1, 1}},   {true, {2, 1}},   {true, {4, 1}},   {false, {1, 8}}, {false, {1, 4}},
    {false, {1, 2}},  {false, {1, 1}},  {false, {2, 1}},  {false, {4, 1}}, {false, {8, 1}},
    {false, {16, 1}}, {false, {32, 1}}, {false, {64, 1}},
};

enum {
    OWN_PACE = 6,
    SLOWEST = -OWN_PACE,
    FASTEST = (int)COUNT_OF(paces) - 1 - OWN_PACE
};

static struct pace pace_of(const struct playback *playback)
{
    return paces[OWN_PACE + playback->speed];
}

void playback_rebase(struct app *app)
{
    app->playback.pacer =
        pacer_start(&app_song(app)->time, pace_of(&app->playback), app_playhead(app), app->now_ns);
}

void playback_start(struct app *app)
{
    if (stepper_is_finished(&app->document->stepper)) {
        const struct position start = position_at_tick(&app_song(app)->time, 0);

        motion_jump(app, &start);
    }
    app->playback.is_playing = true;
    playback_rebase(app);
}

void playback_pause(struct app *app)
{
    app->playback.is_playing = false;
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

    return earlier_of(
        grid_line(time, GRID_CLOCK, grid_ceiling(time, GRID_CLOCK, app_playhead(app))),
        position_at_tick(time, MIN(tick, app_song(app)->end_tick)));
}

int64_t playback_deadline_ns(struct app *app)
{
    if (!app->playback.is_playing)
        return INT64_MAX;

    const struct position next = remote_output(app)
                                     ? next_to_send(app)
                                     : stepper_ahead(&app->document->stepper, STEP_CLOCK, 1);

    return pacer_deadline_ns(&app->playback.pacer, &next);
}

static void play_whole_clocks(struct app *app, const struct position *reached)
{
    struct stepper *stepper = &app->document->stepper;
    const int128 due =
        ratio_floor(position_clock(reached)) - ratio_floor(position_clock(&stepper->position));

    if (due > 0) {
        const struct position target = stepper_ahead(stepper, STEP_CLOCK, tick_key(due));

        motion_play_to(app, &target);
    }
}

/* What is due lies at `reached` itself, so this goes on to the next tick or clock. */
static void play_just_past(struct app *app, const struct position *reached)
{
    const struct time_map *time = &app_song(app)->time;
    const struct position last = earlier_of(*reached, song_end(app_song(app)));
    const struct position target =
        earlier_of(grid_line(time, GRID_CLOCK, grid_floor(time, GRID_CLOCK, &last) + 1),
                   position_at_tick(time, tick_key(ratio_floor(last.tick)) + 1));

    motion_play_to(app, &target);
}

void playback_advance(struct app *app)
{
    const struct stepper *stepper = &app->document->stepper;

    if (!app->playback.is_playing)
        return;

    const struct position reached = pacer_position(&app->playback.pacer, app->now_ns);

    if (!stepper_is_finished(stepper) && playback_deadline_ns(app) <= app->now_ns)
        (remote_output(app) ? play_just_past : play_whole_clocks)(app, &reached);
    if (stepper_is_finished(stepper))
        playback_pause(app);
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
