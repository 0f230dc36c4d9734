#include "transport/schedule.h"

#include "time/grid.h"
#include "transport/mtc.h"

#define SHORTEST_FAULTY_LAP_SECONDS ratio_of(1, 1000)

/* A loop's next lap begins with a clock at the same instant, so the lap before leaves its out. */
static bool is_within_lap(const struct play_plan *plan, enum due_kind kind,
                          const struct position *position)
{
    const int order = position_compare(position, &plan->to);

    if (order != 0)
        return order < 0;
    return kind == DUE_END ||
           (plan->includes_to && kind != DUE_CLICK && (kind == DUE_EVENT || !plan->loops));
}

static struct position as_played(const struct play_plan *plan, const struct position *position)
{
    return plan->rendition ? rendition_position(plan->rendition, WORST_TRACK, position) : *position;
}

/* Every clock, quarter frame and event gets its time here. */
static void expect(struct schedule *schedule, enum due_kind kind, struct position position)
{
    schedule->is_left[kind] = is_within_lap(&schedule->plan, kind, &position);
    if (schedule->plan.rendition)
        position = as_played(&schedule->plan, &position);
    schedule->seconds[kind] = pacer_seconds_until(&schedule->pacer, &position);
}

static void expect_clock(struct schedule *schedule, int128 clock)
{
    schedule->clock = clock;
    expect(schedule, DUE_CLOCK, grid_line(&schedule->song->time, GRID_CLOCK, clock));
}

static void expect_quarter_frame(struct schedule *schedule, int128 quarter_frame)
{
    const struct time_map *time = &schedule->song->time;

    schedule->quarter_frame = quarter_frame;
    expect(schedule, DUE_QUARTER_FRAME,
           position_at_seconds(time, mtc_seconds(time, quarter_frame)));
}

static void expect_click(struct schedule *schedule, struct position click)
{
    schedule->click = click;
    expect(schedule, DUE_CLICK, click);
}

static void expect_event(struct schedule *schedule)
{
    const uint64_t tick = cursor_next_tick(&schedule->cursor);

    if (tick == UINT64_MAX)
        schedule->is_left[DUE_EVENT] = false;
    else
        expect(schedule, DUE_EVENT, position_at_tick(&schedule->song->time, tick));
}

/* A faulty player's lap lasts until its last event, wherever it has put that. */
static void expect_performed(struct schedule *schedule)
{
    struct position played = {0};

    schedule->is_left[DUE_EVENT] =
        performance_next(&schedule->performance, &schedule->performed, &played.seconds);
    if (!schedule->is_left[DUE_EVENT])
        return;
    schedule->seconds[DUE_EVENT] = pacer_seconds_until(&schedule->pacer, &played);
    if (!schedule->plan.rendition->rules->span.last_tick)
        schedule->seconds[DUE_END] =
            ratio_max(schedule->seconds[DUE_END], schedule->seconds[DUE_EVENT]);
}

static void expect_end(struct schedule *schedule)
{
    const struct play_plan *plan = &schedule->plan;

    expect(schedule, DUE_END, plan->to);
    if (!plan->rendition)
        return;
    if (plan->includes_to)
        schedule->seconds[DUE_END] = pacer_seconds_until(
            &schedule->pacer,
            &(struct position){.seconds = rendition_length_seconds(plan->rendition)});

    /* Some players put the end at or before the start, and a loop must not spin. */
    schedule->seconds[DUE_END] = ratio_max(schedule->seconds[DUE_END], SHORTEST_FAULTY_LAP_SECONDS);
}

static void begin_lap(struct schedule *schedule)
{
    const struct play_plan *plan = &schedule->plan;
    const struct time_map *time = &schedule->song->time;

    if (plan->sends_clock)
        expect_clock(schedule, grid_ceiling(time, GRID_CLOCK, &plan->from));
    if (plan->sends_timecode)
        expect_quarter_frame(schedule, mtc_first_quarter_frame(time, &plan->from));
    if (plan->click != CLICK_NONE)
        expect_click(schedule, metronome_click_from(time, &plan->from));
    expect_end(schedule);
    if (plan->sends_events && plan->rendition) {
        performance_seek(&schedule->performance, position_next_tick(&plan->from),
                         position_next_tick(&plan->to) + plan->includes_to);
        expect_performed(schedule);
    } else if (plan->sends_events) {
        cursor_seek_tick(&schedule->cursor, position_next_tick(&plan->from));
        expect_event(schedule);
    }
}

static enum due_kind soonest_kind(const struct schedule *schedule)
{
    enum due_kind soonest = DUE_END;

    for (enum due_kind kind = DUE_END; kind-- > 0;) {
        if (schedule->is_left[kind] &&
            ratio_compare(schedule->seconds[kind], schedule->seconds[soonest]) <= 0)
            soonest = kind;
    }
    return soonest;
}

int64_t schedule_due_ns(const struct schedule *schedule, enum due_kind kind)
{
    return pacer_time_ns(&schedule->pacer,
                         ratio_add(schedule->lap_start_seconds, schedule->seconds[kind]));
}

static void take_soonest(struct schedule *schedule)
{
    struct due *next = &schedule->next;

    next->kind = soonest_kind(schedule);
    next->at_ns = schedule_due_ns(schedule, next->kind);
    if (next->kind == DUE_CLOCK) {
        expect_clock(schedule, schedule->clock + 1);
    } else if (next->kind == DUE_QUARTER_FRAME) {
        next->quarter_frame = schedule->quarter_frame;
        expect_quarter_frame(schedule, schedule->quarter_frame + 1);
    } else if (next->kind == DUE_CLICK) {
        next->is_accented = metronome_is_accented(schedule->song, &schedule->click);
        expect_click(schedule, metronome_click_after(&schedule->song->time, &schedule->click));
    } else if (next->kind == DUE_EVENT && schedule->plan.rendition) {
        next->event = schedule->performed;
        expect_performed(schedule);
    } else if (next->kind == DUE_EVENT) {
        cursor_next(&schedule->cursor, &next->event);
        if (cursor_next_tick(&schedule->cursor) != next->event.tick)
            expect_event(schedule);
    }
}

bool schedule_open(struct schedule *schedule, const struct song *song, const struct play_plan *plan)
{
    *schedule = (struct schedule){.song = song, .plan = *plan, .lap_start_seconds = ratio_whole(0)};
    if (!plan->rendition)
        return cursor_open(&schedule->cursor, song);

    /* The first time asked for can take a pass over the song, which must not delay the start. */
    as_played(plan, &plan->to);
    return performance_open(&schedule->performance, plan->rendition);
}

void schedule_begin(struct schedule *schedule, int64_t origin_ns)
{
    /* A player may send even the events of tick 0 late, and the song still starts at 0. */
    const struct position from = schedule->plan.from.tick.numerator == 0
                                     ? schedule->plan.from
                                     : as_played(&schedule->plan, &schedule->plan.from);

    schedule->pacer = pacer_start(&schedule->song->time, schedule->plan.pace, &from, origin_ns);
    begin_lap(schedule);
    take_soonest(schedule);
}

void schedule_close(struct schedule *schedule)
{
    cursor_close(&schedule->cursor);
    performance_close(&schedule->performance);
}

void schedule_advance(struct schedule *schedule)
{
    if (schedule->next.kind == DUE_END) {
        schedule->lap_start_seconds =
            ratio_add(schedule->lap_start_seconds, schedule->seconds[DUE_END]);
        begin_lap(schedule);
    }
    take_soonest(schedule);
}

void schedule_postpone(struct schedule *schedule, int64_t delay_ns)
{
    schedule->pacer.origin_ns += delay_ns;
    schedule->next.at_ns += delay_ns;
}

struct position schedule_position(const struct schedule *schedule, int64_t now_ns)
{
    struct pacer lap = schedule->pacer;

    /* A faulty player's time cannot be turned back into one position, so go by what it sends. */
    if (schedule->plan.rendition && schedule->plan.sends_clock)
        return grid_line(lap.time, GRID_CLOCK, MAX(schedule->clock - 1, 0));
    if (schedule->plan.rendition)
        return position_at_tick(lap.time, schedule->next.event.tick);
    lap.origin_ns = pacer_time_ns(&lap, schedule->lap_start_seconds);

    const struct position reached = pacer_position(&lap, now_ns);

    return position_compare(&reached, &schedule->plan.to) < 0 ? reached : schedule->plan.to;
}
