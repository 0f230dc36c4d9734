#include "compare/gap_clock.h"

enum {
    RECENT_GAPS = 8192 /* so that the ends of long notes do not push out their starts */
};

struct gap_state {
    struct ratio seconds;
    uint64_t tick;
    uint32_t change; /* the index of the tempo change in force */
    uint32_t us_per_quarter_before;
};

static struct ratio seconds_after(const struct gap_clock *clock, const struct gap_state *state,
                                  struct ratio ticks, uint32_t change_at_end)
{
    const struct tempo_change *changes = clock->song->time.tempo.changes.items;
    struct gap gap = {
        .ticks = ticks,
        .belief = belief_of_song(clock->song),
        .us_per_quarter_at_end = changes[change_at_end].us_per_quarter,
        .us_per_quarter_before = state->us_per_quarter_before,
    };

    gap.belief.us_per_quarter = changes[state->change].us_per_quarter;
    return clock->player->after_gap(state->seconds, &gap);
}

static void cross_gap(void *context, void *chain_state, size_t index)
{
    const struct gap_clock *clock = context;
    const struct tempo_map *map = &clock->song->time.tempo;
    struct gap_state *state = chain_state;
    const uint64_t tick = event_ticks_at(clock->ticks, index + 1);
    uint32_t change = state->change;

    if (change + 1 < map->changes.count && map->changes.items[change + 1].tick == tick)
        change++;
    *state = (struct gap_state){
        .seconds = seconds_after(clock, state, ratio_whole(tick - state->tick), change),
        .tick = tick,
        .change = change,
        .us_per_quarter_before = map->changes.items[state->change].us_per_quarter,
    };
}

bool gap_clock_open(struct gap_clock *clock, const struct song *song, const struct player *player,
                    struct event_ticks *ticks)
{
    const struct gap_state first = {.seconds = ratio_whole(0),
                                    .us_per_quarter_before = DEFAULT_US_PER_QUARTER};
    const struct replay_plan plan = {
        .state_size = sizeof first,
        .most_steps = song->event_count,
        .most_recent = RECENT_GAPS,
        .first_state = &first,
        .step = cross_gap,
        .context = clock,
    };

    *clock = (struct gap_clock){.song = song, .player = player, .ticks = ticks};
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

    return rest.numerator == 0 ? state->seconds : seconds_after(clock, state, rest, state->change);
}
