#include "player/gap_clock.h"

struct gap_state {
    struct ratio seconds;
    uint64_t tick;
    uint64_t tick_before; /* where the gap that led here began */
};

/* Makes `line` the one whose tempo the player gives a gap. Gaps must come in order. */
static void find_line(const struct gap_clock *clock, const struct gap_state *start,
                      uint64_t end_tick, struct tempo_line *line)
{
    const struct tempo_clock *tempo_clock = clock->tempo_clock;
    const enum gap_tempo gap_tempo = tempo_clock->player->clock.gap_tempo;
    const uint64_t tick = gap_tempo == TEMPO_AT_GAP_START ? start->tick
                          : gap_tempo == TEMPO_AT_GAP_END ? end_tick
                                                          : start->tick_before;

    if (gap_tempo == TEMPO_OF_GAP_BEFORE && start->tick == 0)
        *line = (struct tempo_line){.seconds_per_tick = player_seconds_per_tick(
                                        tempo_clock->player, &tempo_clock->first_timing)};
    else if (tick >= line->end_tick)
        *line = tempo_clock_line(tempo_clock, 0, tick);
}

static struct ratio add_gaps(const struct gap_clock *clock, struct ratio seconds,
                             const uint64_t *ticks, size_t count, struct ratio seconds_per_tick)
{
    gap_adder *adder = clock->tempo_clock->player->clock.add_gaps;

    return adder ? adder(seconds, ticks, count, seconds_per_tick)
                 : seconds_sum(seconds, ratio_times(seconds_per_tick, ticks[count] - ticks[0]));
}

static struct gap_state cross_block(const struct gap_clock *clock, const struct tick_block *block,
                                    struct tempo_line *line)
{
    const enum gap_tempo gap_tempo = clock->tempo_clock->player->clock.gap_tempo;
    const size_t ahead = gap_tempo == TEMPO_OF_GAP_BEFORE ? 0 : 1 + (gap_tempo == TEMPO_AT_GAP_END);
    struct gap_state state = clock->states[block->number];
    const uint64_t *ticks = block->ticks;

    for (size_t left = block->gap_count; left > 0;) {
        find_line(clock, &state, ticks[1], line);

        /* The gaps that take their tempo from the same line are added at once. */
        const size_t alike =
            1 + array_count_before(ticks + ahead, left - 1, sizeof *ticks, line->end_tick);

        state =
            (struct gap_state){add_gaps(clock, state.seconds, ticks, alike, line->seconds_per_tick),
                               ticks[alike], ticks[alike - 1]};
        ticks += alike;
        left -= alike;
    }
    return state;
}

bool gap_clock_open(struct gap_clock *clock, const struct tempo_clock *tempo_clock,
                    const struct event_ticks *ticks, const struct progress *progress)
{
    struct tempo_line line = {0};
    struct tick_block block;

    *clock =
        (struct gap_clock){tempo_clock, ticks, calloc(ticks->blocks.count, sizeof *clock->states)};
    if (!clock->states)
        return false;
    clock->states[0].seconds = ratio_whole(0);
    for (size_t i = 0; i + 1 < ticks->blocks.count; i++) {
        event_ticks_read_block(ticks, i, &block);
        clock->states[i + 1] = cross_block(clock, &block, &line);
        if (!progress_report(progress, i, ticks->blocks.count))
            return false;
    }
    return true;
}

void gap_clock_close(struct gap_clock *clock)
{
    free(clock->states);
    clock->states = NULL;
}

struct ratio gap_clock_seconds(const struct gap_clock *clock, struct ratio tick)
{
    struct tempo_line line = {0};
    struct tick_block block;

    event_ticks_read_until(clock->ticks, tick_key(ratio_floor(tick)), &block);

    const struct gap_state state = cross_block(clock, &block, &line);
    const struct ratio rest = ratio_subtract(tick, ratio_whole(state.tick));

    if (rest.numerator == 0)
        return state.seconds;
    find_line(clock, &state, state.tick, &line);
    return add_gaps(clock, state.seconds, (const uint64_t[]){0, 1}, 1,
                    ratio_multiply(rest, line.seconds_per_tick));
}
