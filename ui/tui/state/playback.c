#include "tui/state/playback.h"

#include "base/number.h"
#include "port/pause.h"
#include "tui/state/app.h"

#define LONGEST_WAIT_FOR_SOUND_NS (3 * NANOSECONDS_PER_SECOND)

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

static struct rendition *heard_rendition(const struct app *app)
{
    struct player_report *report = player_list_report(app->document->players, app->player);

    return report && app->sound.hearing == HEAR_PLAYER && !pace_of(&app->playback).is_clock_rate
               ? &report->rendition
               : NULL;
}

static struct position clock_after(const struct app *app, const struct position *position)
{
    const struct time_map *time = &app_song(app)->time;

    return grid_line(time, GRID_CLOCK, grid_floor(time, GRID_CLOCK, position) + 1);
}

static struct mark *last_mark(struct playback *playback)
{
    return playback->marks.count > 0 ? ARRAY_LAST(&playback->marks) : &playback->reached;
}

/* Following the marks */

static void follow_until(struct app *app, int64_t until_ns)
{
    struct playback *playback = &app->playback;
    size_t count = 0;

    while (count < playback->marks.count && playback->marks.items[count].at_ns <= until_ns)
        playback->reached = playback->marks.items[count++];
    if (count == 0)
        return;
    playback->marks.count -= count;
    memmove(playback->marks.items, playback->marks.items + count,
            playback->marks.count * sizeof(struct mark));
    motion_follow(app, &playback->reached.next);
}

/* Returns the time up to which all has been heard, or still will be. */
static int64_t cancel_after(struct app *app, int64_t until_ns)
{
    struct playback *playback = &app->playback;

    if (app->sound.lead_ns > 0)
        until_ns = port_cancel_after(app->sound.port, until_ns);
    while (playback->marks.count > 0 && last_mark(playback)->at_ns > until_ns)
        playback->marks.count--;
    sound_close_leader(app);
    return until_ns;
}

void playback_halt(struct app *app)
{
    struct mark *reached = &app->playback.reached;

    if (app->playback.is_playing)
        follow_until(app, cancel_after(app, sound_now_ns(app)));
    sound_hush(app);
    reached->next_ns = INT64_MIN;
}

/* A faulty player's events are not in step with the marks, so a release might be passed over. */
void playback_replan(struct app *app)
{
    if (!app->playback.is_playing || !app->sound.is_leading)
        return;
    cancel_after(app, sound_soonest_ns(app));
    if (app->sound.leader.schedule.plan.rendition)
        sound_release(app, UINT16_MAX);
}

void playback_pause(struct app *app)
{
    playback_halt(app);
    app->playback.is_playing = false;
    remote_silence(app);
}

static bool is_in_loop(const struct app *app, const struct position *position)
{
    return app->repeat.state == REPEAT_ON && position_compare(position, &app->repeat.end) <= 0;
}

void playback_enter_loop(struct app *app)
{
    const struct position *next = app_playhead(app);

    playback_replan(app);
    if (app->playback.marks.count > 0)
        next = &last_mark(&app->playback)->next;
    if (app->playback.is_playing && app->repeat.state == REPEAT_ON &&
        (position_compare(next, &app->repeat.start) < 0 ||
         position_compare(next, &app->repeat.end) >= 0))
        motion_jump(app, &app->repeat.start);
}

void playback_start(struct app *app)
{
    motion_finish_step(app);
    playback_halt(app);
    app->breakpoints.hunt.times = 0;
    if (app->repeat.state != REPEAT_ON && stepper_is_finished(&app->document->stepper)) {
        const struct position start = position_at_tick(&app_song(app)->time, 0);

        motion_jump(app, &start);
    }
    app->playback.is_playing = true;
    playback_enter_loop(app);
}

/* The wait that is under way is timed again, since at the slowest it lasts a second. */
void playback_change_speed(struct app *app, int64_t steps)
{
    struct playback *playback = &app->playback;
    const struct pace before = pace_of(playback);

    playback->speed = (int)CLAMP(playback->speed + steps, SLOWEST, FASTEST);
    if (!playback->is_playing)
        return;
    playback_replan(app);

    struct mark *mark = last_mark(playback);
    const int64_t soonest_ns = sound_soonest_ns(app);
    const uint32_t us_per_quarter = MAX(mark->next.us_per_quarter, 1U);
    const struct ratio stretch =
        ratio_divide(pace_qpm(before, us_per_quarter), pace_qpm(pace_of(playback), us_per_quarter));

    if (mark->next_ns > soonest_ns && mark->next_ns != INT64_MAX)
        mark->next_ns =
            soonest_ns + (int64_t)ratio_round(ratio_times(stretch, mark->next_ns - soonest_ns));
}

/* Driving the leader */

/* It looks a clock ahead of the leader, and ends its plan at the first that it finds. */
static void watch_for_breakpoint(struct app *app)
{
    struct playback *playback = &app->playback;
    struct schedule *schedule = &app->sound.leader.schedule;
    const struct position *next = &schedule->positions[schedule_next_in_order(schedule)];

    if (app->breakpoints.list.count == 0 || position_next_tick(next) < playback->unchecked_tick)
        return;

    const struct position ahead = clock_after(app, next);
    const uint64_t end_tick =
        MIN(position_next_tick(&ahead) + 1,
            position_next_tick(&schedule->plan.to) + schedule->plan.includes_to);
    const struct hit hit = breakpoints_first(app, playback->unchecked_tick, end_tick);

    playback->unchecked_tick = end_tick;
    if (hit.breakpoint) {
        const struct position place = position_at_tick(&app_song(app)->time, hit.tick);

        schedule_end_at(schedule, &place);
    }
}

/* Going on from the next clock would pass over a faulty player's events before it. These may come
 * out of order, and the playhead never goes back for them. */
static void mark_unsent_event(struct mark *mark, const struct schedule *schedule,
                              const struct position *earliest)
{
    if (!schedule->plan.rendition || !schedule->is_left[DUE_EVENT] ||
        schedule->event.tick >= position_next_tick(&mark->next))
        return;
    mark->next = schedule->event.tick < position_next_tick(earliest)
                     ? *earliest
                     : position_at_tick(&schedule->song->time, schedule->event.tick);
    mark->next_ns = schedule_due_ns(schedule, DUE_EVENT);
}

static void leave_mark(struct app *app, enum sent sent)
{
    struct playback *playback = &app->playback;
    const struct leader *leader = &app->sound.leader;
    const struct schedule *schedule = &leader->schedule;
    const struct position *to = &schedule->plan.to;
    struct mark mark = {.at_ns = leader->sent_ns, .next_ns = INT64_MAX};

    if (sent == SENT_RUN_UP)
        return;
    if (leader->state == LEADER_DONE) {
        mark.next = schedule->plan.includes_to ? clock_after(app, to) : *to;
    } else {
        if (sent == SENT_LAP_END)
            playback->unchecked_tick = position_next_tick(&schedule->lap_from);
        watch_for_breakpoint(app);
        mark.next = schedule->positions[schedule_next_in_order(schedule)];
        mark.next_ns = schedule_due_ns(schedule, schedule_next_in_order(schedule));
        mark_unsent_event(&mark, schedule,
                          sent == SENT_LAP_END ? &schedule->lap_from : &last_mark(playback)->next);
    }
    if ((playback->marks.count > 0 && last_mark(playback)->at_ns == mark.at_ns) ||
        !ARRAY_PUSH(&playback->marks, mark))
        *last_mark(playback) = mark;
}

static int64_t end_of_patience_ns(const struct app *app)
{
    return app->sound.opened_ns + LONGEST_WAIT_FOR_SOUND_NS;
}

static bool awaits_synthesizer(const struct app *app)
{
    return app->sound.is_synth_open && app->sound.synth.is_loading &&
           app->now_ns < end_of_patience_ns(app);
}

static bool awaits_other_work(const struct app *app)
{
    return app->long_step.is_under_way ||
           (app->sound.hearing == HEAR_PLAYER && analysis_awaits_players(app));
}

static struct play_plan plan_from(const struct app *app, const struct position *entry)
{
    const bool loops = is_in_loop(app, entry);

    return (struct play_plan){
        .has_entry = true,
        .entry = *entry,
        .from = loops ? app->repeat.start : *entry,
        .to = loops ? app->repeat.end : song_end(app_song(app)),
        .includes_to = !loops,
        .loops = loops,
        .pace = pace_of(&app->playback),
        .rendition = heard_rendition(app),
        .counts_clocks = true,
        .sends_clock = remote_output(app) != NULL,
        .sends_events = true,
    };
}

static void begin_leading(struct app *app, const struct mark *mark)
{
    struct sound *sound = &app->sound;
    int64_t origin_ns = mark->next_ns;

    if (origin_ns == INT64_MIN && sound->port)
        origin_ns =
            port_align_ns(sound->port, sound_soonest_ns(app) + leader_run_up_ns(&sound->leader));
    origin_ns = MAX(origin_ns, sound_now_ns(app));
    leader_begin(&sound->leader, origin_ns);
    if (mark->next_ns != INT64_MIN || !sound->port)
        leader_postpone(&sound->leader, 0, MIN(origin_ns, sound_soonest_ns(app)));
    app->playback.unchecked_tick = mark->is_leaving ? tick_key(ratio_floor(mark->next.tick)) + 1
                                                    : position_next_tick(&mark->next);
    watch_for_breakpoint(app);
}

static void open_leader(struct app *app)
{
    struct playback *playback = &app->playback;
    const struct mark *mark = last_mark(playback);

    if (mark->next_ns == INT64_MIN)
        playback->reached =
            (struct mark){.next = *app_playhead(app), .next_ns = INT64_MIN, .is_leaving = true};
    sound_is_loading(app);
    if (awaits_synthesizer(app) || awaits_other_work(app) || !sound_approach(app, &mark->next))
        return;

    const struct port *port = sound_output(app);
    const struct play_plan plan = plan_from(app, &mark->next);

    if (position_compare(&plan.entry, &plan.to) <= 0 &&
        sound_open_leader(app, plan, port ? port->lead_ns : 0))
        begin_leading(app, mark);
    else
        playback_pause(app);
}

static void arrive(struct app *app)
{
    const uint64_t tick = position_next_tick(app_playhead(app));

    playback_pause(app);

    const struct hit hit = breakpoints_first(app, tick, tick + 1);

    if (hit.breakpoint)
        breakpoints_tell(app, &hit);
}

void playback_advance(struct app *app)
{
    struct playback *playback = &app->playback;

    if (!playback->is_playing)
        return;
    if (app->sound.port != sound_output(app))
        playback_halt(app);
    if (!app->sound.is_leading && last_mark(playback)->next_ns != INT64_MAX)
        open_leader(app);
    sound_send_due(app, leave_mark);
    follow_until(app, sound_now_ns(app));
    if (playback->reached.next_ns == INT64_MAX)
        arrive(app);
}

int64_t playback_deadline_ns(const struct app *app)
{
    const struct playback *playback = &app->playback;
    const struct sound *sound = &app->sound;
    int64_t due_ns = playback->marks.count > 0 ? playback->marks.items[0].at_ns : INT64_MAX;

    if (!playback->is_playing)
        return INT64_MAX;
    if (sound->is_leading)
        due_ns = MIN(due_ns, leader_deadline_ns(&sound->leader) - sound->lead_ns);
    if (due_ns != INT64_MAX)
        return sound_wake_ns(app, due_ns);
    if (awaits_synthesizer(app))
        return end_of_patience_ns(app);
    return awaits_other_work(app) ? INT64_MAX : app->now_ns;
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
