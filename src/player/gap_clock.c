#include "player/gap_clock.h"

enum {
    RECENT_BLOCKS = 64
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

static struct ratio add_gaps(const struct gap_clock *clock, struct ratio seconds,
                             const uint64_t *ticks, size_t count, struct ratio seconds_per_tick)
{
    gap_adder *adder = clock->tempo_clock->player->clock.add_gaps;

    return adder ? adder(seconds, ticks, count, seconds_per_tick)
                 : seconds_sum(seconds, ratio_times(seconds_per_tick, ticks[count] - ticks[0]));
}

/* Of the gaps from `ticks[0]` on, how many take their tempo from the line that the first took it
 * from. */
static size_t count_alike(const struct gap_clock *clock, const uint64_t *ticks, size_t count)
{
    const enum gap_tempo gap_tempo = clock->tempo_clock->player->clock.gap_tempo;
    const size_t ahead = gap_tempo == TEMPO_OF_GAP_BEFORE ? 0 : 1 + (gap_tempo == TEMPO_AT_GAP_END);

    if (gap_tempo == TEMPO_OF_GAP_BEFORE && ticks[0] == 0)
        return 1;
    return 1 + array_count_before(ticks + ahead, count - 1, sizeof *ticks, clock->line.end_tick);
}

static void cross_gaps(struct gap_clock *clock, struct gap_state *state, const uint64_t *ticks,
                       size_t count)
{
    while (count > 0) {
        const struct ratio seconds_per_tick = seconds_per_tick_in_gap(clock, state, ticks[1]);
        const size_t alike = count_alike(clock, ticks, count);

        *state = (struct gap_state){add_gaps(clock, state->seconds, ticks, alike, seconds_per_tick),
                                    ticks[alike], ticks[alike - 1]};
        ticks += alike;
        count -= alike;
    }
}

static void cross_block(void *context, void *state, size_t number)
{
    struct gap_clock *clock = context;

    cross_gaps(clock, state, event_ticks_block(clock->ticks, number)->ticks, TICKS_PER_BLOCK);
}

bool gap_clock_open(struct gap_clock *clock, struct tempo_clock *tempo_clock,
                    struct event_ticks *ticks)
{
    const struct gap_state first = {.seconds = ratio_whole(0)};
    const struct replay_plan plan = {
        .state_size = sizeof first,
        .most_steps = tempo_clock->song->event_count / TICKS_PER_BLOCK + 1,
        .most_recent = RECENT_BLOCKS,
        .first_state = &first,
        .step = cross_block,
        .context = clock,
    };

    *clock = (struct gap_clock){.tempo_clock = tempo_clock, .ticks = ticks, .last = first};
    return replay_open(&clock->replay, &plan);
}

void gap_clock_close(struct gap_clock *clock)
{
    replay_close(&clock->replay);
}

static void move_to(struct gap_clock *clock, size_t gaps)
{
    const size_t block = gaps / TICKS_PER_BLOCK;

    if (clock->last_gaps > gaps || clock->last_gaps / TICKS_PER_BLOCK != block) {
        clock->last = *(const struct gap_state *)replay_state(&clock->replay, block);
        clock->last_gaps = block * TICKS_PER_BLOCK;
    }
    cross_gaps(clock, &clock->last,
               event_ticks_block(clock->ticks, block)->ticks + clock->last_gaps % TICKS_PER_BLOCK,
               gaps - clock->last_gaps);
    clock->last_gaps = gaps;
}

struct ratio gap_clock_seconds(struct gap_clock *clock, struct ratio tick)
{
    move_to(clock, event_ticks_count_before(clock->ticks, tick_key(ratio_floor(tick)) + 1) - 1);

    const struct gap_state *state = &clock->last;
    const struct ratio rest = ratio_subtract(tick, ratio_whole(state->tick));

    if (rest.numerator == 0)
        return state->seconds;
    return add_gaps(clock, state->seconds, (const uint64_t[]){0, 1}, 1,
                    ratio_multiply(rest, seconds_per_tick_in_gap(clock, state, state->tick)));
}
