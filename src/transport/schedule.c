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
    schedule->positions[kind] = position;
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

static struct position same_seconds(const struct song *from, const struct song *to,
                                    const struct position *position)
{
    return from == to ? *position : position_at_seconds(&to->time, position->seconds);
}

struct position schedule_as_heard(const struct schedule *schedule, const struct position *position)
{
    return same_seconds(schedule->song, schedule->heard, position);
}

static void expect_click(struct schedule *schedule, struct position click)
{
    schedule->click = click;
    expect(schedule, DUE_CLICK, same_seconds(schedule->heard, schedule->song, &click));
}

/* The events of one tick share their time, so it is worked out for the first alone. */
static void expect_event(struct schedule *schedule)
{
    const uint64_t last_tick = schedule->is_left[DUE_EVENT] ? schedule->event.tick : UINT64_MAX;

    schedule->is_left[DUE_EVENT] = cursor_next(&schedule->cursor, &schedule->event);
    if (!schedule->is_left[DUE_EVENT] || schedule->event.tick == last_tick)
        return;

    const struct position position = position_at_tick(&schedule->heard->time, schedule->event.tick);

    expect(schedule, DUE_EVENT, same_seconds(schedule->heard, schedule->song, &position));
}

static uint64_t end_tick_of(const struct play_plan *plan)
{
    return position_next_tick(&plan->to) + plan->includes_to;
}

/* A faulty player's lap lasts until its last event, wherever it has put that. */
static void expect_performed(struct schedule *schedule)
{
    struct position played = {0};

    schedule->is_left[DUE_EVENT] =
        performance_next(&schedule->performance, &schedule->event, &played.seconds) &&
        schedule->event.tick < end_tick_of(&schedule->plan);
    if (!schedule->is_left[DUE_EVENT])
        return;
    schedule->positions[DUE_EVENT].tick = ratio_whole(schedule->event.tick);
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

static void begin_lap(struct schedule *schedule, int64_t origin_ns)
{
    const struct play_plan *plan = &schedule->plan;
    const struct time_map *time = &schedule->song->time;
    const struct position *from = &schedule->lap_from;
    const struct position heard_from = schedule_as_heard(schedule, from);

    /* A player may send even the events of tick 0 late, and the song still starts at 0. */
    const struct position played_from = from->tick.numerator == 0 ? *from : as_played(plan, from);

    schedule->pacer = pacer_start(time, plan->pace, &played_from, origin_ns);
    schedule->is_left[DUE_EVENT] = false;
    if (plan->sends_clock || plan->counts_clocks)
        expect_clock(schedule, grid_ceiling(time, GRID_CLOCK, from));
    if (plan->sends_timecode)
        expect_quarter_frame(schedule, mtc_first_quarter_frame(time, from));
    if (plan->click != CLICK_NONE)
        expect_click(schedule, metronome_click_from(&schedule->heard->time, &heard_from));
    expect_end(schedule);
    if (plan->sends_events && plan->rendition) {
        performance_seek(&schedule->performance, position_next_tick(from), end_tick_of(plan));
        expect_performed(schedule);
    } else if (plan->sends_events) {
        cursor_seek_tick(&schedule->cursor, position_next_tick(&heard_from));
        expect_event(schedule);
    }
}

int64_t schedule_due_ns(const struct schedule *schedule, enum due_kind kind)
{
    return pacer_time_ns(&schedule->pacer,
                         ratio_add(schedule->lap_start_seconds, schedule->seconds[kind]));
}

static void find_next(struct schedule *schedule)
{
    schedule->next = DUE_END;
    for (enum due_kind kind = DUE_END; kind-- > 0;) {
        if (schedule->is_left[kind] &&
            ratio_compare(schedule->seconds[kind], schedule->seconds[schedule->next]) <= 0)
            schedule->next = kind;
    }
    schedule->next_ns = schedule_due_ns(schedule, schedule->next);
}

bool schedule_open(struct schedule *schedule, const struct song *song, const struct play_plan *plan)
{
    *schedule = (struct schedule){
        .song = song,
        .heard = plan->heard ? plan->heard->cursor.song : song,
        .plan = *plan,
        .lap_from = plan->has_entry ? plan->entry : plan->from,
        .lap_start_seconds = ratio_whole(0),
    };
    if (!plan->rendition)
        return cursor_open(&schedule->cursor, schedule->heard);

    /* The first time asked for can take a pass over the song, which must not delay the start. */
    as_played(plan, &plan->to);
    return performance_open(&schedule->performance, plan->rendition);
}

void schedule_begin(struct schedule *schedule, int64_t origin_ns)
{
    begin_lap(schedule, origin_ns);
    find_next(schedule);
}

void schedule_close(struct schedule *schedule)
{
    cursor_close(&schedule->cursor);
    performance_close(&schedule->performance);
}

void schedule_advance(struct schedule *schedule)
{
    if (schedule->next == DUE_CLOCK) {
        expect_clock(schedule, schedule->clock + 1);
    } else if (schedule->next == DUE_QUARTER_FRAME) {
        expect_quarter_frame(schedule, schedule->quarter_frame + 1);
    } else if (schedule->next == DUE_CLICK) {
        expect_click(schedule, metronome_click_after(&schedule->heard->time, &schedule->click));
    } else if (schedule->next == DUE_EVENT) {
        (schedule->plan.rendition ? expect_performed : expect_event)(schedule);
    } else {
        schedule->lap_start_seconds =
            ratio_add(schedule->lap_start_seconds, schedule->seconds[DUE_END]);
        schedule->lap_from = schedule->plan.from;
        begin_lap(schedule, schedule->pacer.origin_ns);
    }
    find_next(schedule);
}

void schedule_end_at(struct schedule *schedule, const struct position *position)
{
    schedule->plan.to = *position;
    schedule->plan.includes_to = schedule->plan.loops = false;
    for (enum due_kind kind = 0; kind < DUE_END; kind++) {
        if (schedule->is_left[kind] && position_compare(&schedule->positions[kind], position) >= 0)
            schedule->is_left[kind] = false;
    }
    expect_end(schedule);
    find_next(schedule);
}

enum due_kind schedule_next_in_order(const struct schedule *schedule)
{
    if (!schedule->plan.rendition)
        return schedule->next;
    return schedule->is_left[DUE_CLOCK] ? DUE_CLOCK : DUE_END;
}

void schedule_postpone(struct schedule *schedule, int64_t delay_ns)
{
    schedule->pacer.origin_ns += delay_ns;
    schedule->next_ns += delay_ns;
}

struct position schedule_position(const struct schedule *schedule, int64_t now_ns)
{
    struct pacer lap = schedule->pacer;

    /* A faulty player's time cannot be turned back into one position, so go by what it sends. */
    if (schedule->plan.rendition && schedule->plan.sends_clock)
        return grid_line(lap.time, GRID_CLOCK, MAX(schedule->clock - 1, 0));
    if (schedule->plan.rendition)
        return position_at_tick(lap.time, schedule->event.tick);
    lap.origin_ns = pacer_time_ns(&lap, schedule->lap_start_seconds);

    const struct position reached = pacer_position(&lap, now_ns);

    return position_compare(&reached, &schedule->plan.to) < 0 ? reached : schedule->plan.to;
}
