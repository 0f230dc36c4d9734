#include "tui/playback.h"

#include "base/number.h"
#include "tui/app.h"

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
}

void playback_change_speed(struct app *app, int64_t steps)
{
    app->playback.speed = (int)CLAMP(app->playback.speed + steps, SLOWEST, FASTEST);
    playback_rebase(app);
}

int64_t playback_deadline_ns(struct app *app)
{
    if (!app->playback.is_playing)
        return INT64_MAX;

    const struct position next = stepper_ahead(&app->document->stepper, STEP_CLOCK, 1);

    return pacer_deadline_ns(&app->playback.pacer, &next);
}

void playback_advance(struct app *app)
{
    struct stepper *stepper = &app->document->stepper;

    if (!app->playback.is_playing)
        return;

    const struct position reached = pacer_position(&app->playback.pacer, app->now_ns);
    const int128 due =
        ratio_floor(position_clock(&reached)) - ratio_floor(position_clock(&stepper->position));

    if (due > 0 && !stepper_is_finished(stepper)) {
        const struct position target = stepper_ahead(stepper, STEP_CLOCK, tick_key(due));

        motion_play_to(app, &target);
    }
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
