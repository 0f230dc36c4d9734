#include "player/gap_clock.h"

enum {
    RECENT_GAPS = 8192 /* so that the ends of long notes do not push out their starts */
};

struct gap_state {
    struct ratio seconds;
    uint64_t tick;
    uint64_t tick_before; /* where the gap that led here began */
};

static struct ratio seconds_per_tick_at(struct gap_clock *clock, uint64_t tick)
{
    if (tick < clock->line.tick || tick >= clock->line.end_tick)
        clock->line = tempo_clock_line(clock->tempo_clock, 0, tick);
    return clock->line.seconds_per_tick;
}

static struct ratio seconds_per_tick_in_gap(struct gap_clock *clock, const struct gap_state *start,
                                            uint64_t end_tick)
{
    const struct player *player = clock->tempo_clock->player;

    if (player->clock.gap_tempo == TEMPO_AT_GAP_START)
        return seconds_per_tick_at(clock, start->tick);
    if (player->clock.gap_tempo == TEMPO_AT_GAP_END)
        return seconds_per_tick_at(clock, end_tick);
    return start->tick == 0 ? player_seconds_per_tick(player, &clock->tempo_clock->first_belief)
                            : seconds_per_tick_at(clock, start->tick_before);
}

static struct ratio seconds_after(struct gap_clock *clock, const struct gap_state *start,
                                  struct ratio ticks, uint64_t end_tick)
{
    const struct clock_stage *stage = &clock->tempo_clock->player->clock;
    const struct ratio gap = ratio_multiply(ticks, seconds_per_tick_in_gap(clock, start, end_tick));

    return stage->add_gap ? stage->add_gap(start->seconds, gap) : seconds_sum(start->seconds, gap);
}

static void cross_gap(void *context, void *chain_state, size_t index)
{
    struct gap_clock *clock = context;
    struct gap_state *state = chain_state;
    const uint64_t tick = event_ticks_at(clock->ticks, index + 1);

    *state = (struct gap_state){
        .seconds = seconds_after(clock, state, ratio_whole(tick - state->tick), tick),
        .tick = tick,
        .tick_before = state->tick,
    };
}

bool gap_clock_open(struct gap_clock *clock, struct tempo_clock *tempo_clock,
                    struct event_ticks *ticks)
{
    const struct gap_state first = {.seconds = ratio_whole(0)};
    const struct replay_plan plan = {
        .state_size = sizeof first,
        .most_steps = tempo_clock->song->event_count,
        .most_recent = RECENT_GAPS,
        .first_state = &first,
        .step = cross_gap,
        .context = clock,
    };

    *clock = (struct gap_clock){.tempo_clock = tempo_clock, .ticks = ticks};
    return replay_open(&clock->replay, &plan);
}

void gap_clock_close(struct gap_clock *clock)
{
    replay_close(&clock->replay);
}

struct ratio gap_clock_seconds(struct gap_clock *clock, struct ratio tick)
{
    const size_t gaps = event_ticks_count_before(clock->ticks, tick_key(ratio_floor(tick)) + 1) - 1;
    const struct gap_state *state = replay_state(&clock->replay, gaps);
    const struct ratio rest = ratio_subtract(tick, ratio_whole(state->tick));

    return rest.numerator == 0 ? state->seconds : seconds_after(clock, state, rest, state->tick);
}
