#include "transport/follower.h"

#include <math.h>

static const struct pace own_pace = {.rate = {1, 1}};

struct follower follower_start(struct stepper *stepper, struct follow_options options)
{
    struct follower follower = {.estimate = options.estimate,
                                .meter = {.is_stepped = options.is_stepped},
                                .free_at_ns = INT64_MAX};

    if (stepper)
        follower_rebase(&follower, stepper);
    return follower;
}

void follower_rebase(struct follower *follower, struct stepper *stepper)
{
    follower->stepper = stepper;
    follower->counted = stepper->position;
    follower->reach = stepper->position;
    follower->free_at_ns = INT64_MAX;
    follower->is_free = false;
    follower->has_drift = false;
}

static const struct time_map *time_of(const struct follower *follower)
{
    return &follower->stepper->song->time;
}

static bool is_past_end(const struct follower *follower, const struct position *position)
{
    return position_next_tick(position) > follower->stepper->song->end_tick;
}

static struct position clock_after(const struct follower *follower, const struct position *position)
{
    return grid_line(time_of(follower), GRID_CLOCK, ratio_floor(position_clock(position)) + 1);
}

static bool has_reached(const struct follower *follower)
{
    return position_compare(&follower->stepper->position, &follower->reach) >= 0;
}

/* Playing on presses the pedals again, which must not happen while there is nothing to play. */
void follower_catch_up(struct follower *follower)
{
    if (follower->stepper && !has_reached(follower))
        stepper_play_to(follower->stepper, &follower->reach);
}

/* Until a rate has been measured, the file's own is the best guess. */
static struct pace estimated_pace(const struct follower *follower)
{
    const double measured_ns = clock_meter_period_ns(&follower->meter, follower->estimate);
    const double period_ns = measured_ns > 0 ? measured_ns : follower->meter.known_period_ns;

    if (period_ns < 1)
        return own_pace;
    return (struct pace){true, ratio_of(NANOSECONDS_PER_SECOND, llround(period_ns))};
}

static void measure_drift(struct follower *follower, int64_t at_ns)
{
    const struct ratio lag_seconds =
        ratio_subtract(ratio_of(at_ns, NANOSECONDS_PER_SECOND), follower->counted.seconds);

    if (!follower->has_drift)
        follower->first_clock_lag_seconds = lag_seconds;
    follower->has_drift = true;
    follower->drift_seconds = ratio_subtract(lag_seconds, follower->first_clock_lag_seconds);
}

/* Having run free it may be ahead, and then it waits for the clocks to come level. */
static void take_clock(struct follower *follower, int64_t at_ns)
{
    const struct position from = follower->counted;

    follower->is_free = false;
    follower->free_at_ns = INT64_MAX;
    if (is_past_end(follower, &from))
        return;
    measure_drift(follower, at_ns);
    follower->counted = clock_after(follower, &from);
    if (position_compare(&follower->counted, &follower->reach) <= 0)
        return;
    follower->reach = follower->counted;
    follower->pacer = pacer_start(time_of(follower), estimated_pace(follower), &from, at_ns);
    if (follower->meter.is_stepped)
        follower_catch_up(follower);
}

static void take_message(struct follower *follower, struct message message, int64_t at_ns)
{
    struct stepper *stepper = follower->stepper;
    const uint8_t status = message.bytes[0];

    if (status == STATUS_CLOCK) {
        if (follower->meter.is_running)
            take_clock(follower, at_ns);
        return;
    }
    if (status == STATUS_CONTINUE && stepper->is_running)
        return;
    stepper_receive(stepper, message);
    if (status == STATUS_START || status == STATUS_SONG_POSITION || follower->is_free)
        follower_rebase(follower, stepper);
    follower->free_at_ns = clock_meter_deadline_ns(&follower->meter);
    follower->has_drift &= status == STATUS_STOP;
}

bool follower_receive(struct follower *follower, const struct wire_message *message, int64_t at_ns)
{
    const bool was_running = follower->meter.is_running;

    follower_advance(follower, at_ns);

    const bool is_news = clock_meter_receive(&follower->meter, message, at_ns);

    if (!follower->stepper || !message_is_transport(message->bytes[0]))
        return is_news;
    follower->moment_ns = at_ns;
    follower->stepper->is_running = was_running;
    follower_catch_up(follower);
    take_message(follower, wire_short_message(message), at_ns);
    follower_advance(follower, at_ns);
    return is_news;
}

static bool has_event_in_reach(const struct follower *follower)
{
    return cursor_next_tick(&follower->stepper->cursor) < position_next_tick(&follower->reach);
}

static int64_t play_deadline_ns(const struct follower *follower)
{
    if (!follower->stepper)
        return INT64_MAX;
    if (has_reached(follower) && !follower->is_free)
        return follower->free_at_ns;
    if (stepper_is_finished(follower->stepper) && has_reached(follower))
        return INT64_MAX;
    if (!has_event_in_reach(follower))
        return pacer_deadline_ns(&follower->pacer, &follower->reach);

    const struct position event =
        position_at_tick(time_of(follower), cursor_next_tick(&follower->stepper->cursor));

    return pacer_deadline_ns(&follower->pacer, &event);
}

int64_t follower_deadline_ns(const struct follower *follower)
{
    return MIN(play_deadline_ns(follower), clock_meter_deadline_ns(&follower->meter));
}

static void play_next_tick(struct follower *follower)
{
    const struct position after =
        position_at_tick(time_of(follower), cursor_next_tick(&follower->stepper->cursor) + 1);

    stepper_play_to(follower->stepper,
                    position_compare(&after, &follower->reach) < 0 ? &after : &follower->reach);
}

/* Over a silence it goes in one stride, as a file's clocks can come faster than it could count. */
static void run_free(struct follower *follower, int64_t now_ns)
{
    const struct stepper *stepper = follower->stepper;
    const struct position paced = pacer_position(&follower->pacer, now_ns);
    const struct position now =
        position_compare(&paced, &follower->reach) < 0 ? follower->reach : paced;
    const struct position event = position_at_tick(
        time_of(follower), MIN(cursor_next_tick(&stepper->cursor), stepper->song->end_tick));

    follower->reach = clock_after(follower, position_compare(&now, &event) < 0 ? &now : &event);
}

static void play_what_is_next(struct follower *follower, int64_t now_ns)
{
    if (has_event_in_reach(follower)) {
        play_next_tick(follower);
    } else if (!has_reached(follower)) {
        follower_catch_up(follower);
    } else if (follower->is_free) {
        run_free(follower, now_ns);
    } else {
        follower->is_free = true;
        follower->pacer =
            pacer_start(time_of(follower), own_pace, &follower->reach, follower->free_at_ns);
        follower->free_at_ns = INT64_MAX;
    }
}

void follower_advance(struct follower *follower, int64_t now_ns)
{
    clock_meter_advance(&follower->meter, now_ns);
    for (int64_t due_ns; (due_ns = play_deadline_ns(follower)) <= now_ns && due_ns != INT64_MAX;) {
        follower->moment_ns = due_ns;
        play_what_is_next(follower, now_ns);
    }
}
