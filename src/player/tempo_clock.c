#include "player/tempo_clock.h"

enum {
    /* Every player has a clock, and a song can have very many tempos. */
    STEPS_PER_KEPT_STATE = 8,
    SAMPLES_PER_LOOK = 64
};

#define FEMTOSECONDS_PER_SECOND ((int128)1000000000000000)

struct tempo_state {
    struct ratio seconds;
    uint64_t tick;
    uint32_t us_per_quarter : 31;
    uint32_t has_read_tempo : 1;
    uint32_t tempos_passed; /* the other steps taken were changes of meter */
};

static struct tempo_state first_state(const struct tempo_clock *clock, size_t tempos_passed)
{
    return (struct tempo_state){
        .seconds = ratio_whole(0),
        .us_per_quarter = clock->first_timing.us_per_quarter & INT32_MAX,
        .tempos_passed = (uint32_t)tempos_passed,
    };
}

static struct ratio in_femtoseconds(struct ratio seconds)
{
    if (seconds.denominator == FEMTOSECONDS_PER_SECOND)
        return seconds;
    return ratio_of(ratio_round(ratio_times(seconds, FEMTOSECONDS_PER_SECOND)),
                    FEMTOSECONDS_PER_SECOND);
}

struct ratio seconds_sum(struct ratio sum, struct ratio term)
{
    if (sum.numerator == 0)
        return term;
    if (sum.denominator == term.denominator)
        return ratio_add(sum, term);
    if (sum.denominator == FEMTOSECONDS_PER_SECOND)
        return ratio_add(sum, in_femtoseconds(term));

    const struct ratio exact = ratio_reduce(ratio_add(sum, term));

    return exact.denominator < FEMTOSECONDS_PER_SECOND ? exact : in_femtoseconds(exact);
}

static struct ratio seconds_per_tick(const struct tempo_clock *clock,
                                     const struct tempo_state *state, size_t steps)
{
    struct timing timing = clock->first_timing;

    timing.us_per_quarter = state->us_per_quarter;
    timing.signature =
        clock->song->time.meter.changes.items[steps - state->tempos_passed].signature;
    return player_seconds_per_tick(clock->player, &timing);
}

static void move_to(const struct tempo_clock *clock, struct tempo_state *state, size_t steps,
                    uint64_t tick)
{
    state->seconds = seconds_sum(state->seconds, ratio_times(seconds_per_tick(clock, state, steps),
                                                             (int128)tick - state->tick));
    state->tick = tick;
}

/* The clock is read in whole milliseconds after each block of samples, and turned into the nearest
 * tick. This moves to the first such reading that reaches a tick. */
static void look_until(const struct tempo_clock *clock, struct tempo_state *state, size_t steps,
                       uint64_t tick)
{
    const struct ratio ms_per_look =
        ratio_of(1000 * SAMPLES_PER_LOOK, clock->player->clock.samples_per_second);
    const struct ratio ms_per_tick = ratio_times(seconds_per_tick(clock, state, steps), 1000);
    const int128 start_ms = ratio_floor(ratio_times(state->seconds, 1000));

    if (tick <= state->tick || ms_per_tick.numerator <= 0)
        return;

    const int128 due_ms =
        start_ms + ratio_ceiling(ratio_multiply(ms_per_tick,
                                                ratio_of(2 * (int128)(tick - state->tick) - 1, 2)));
    const int128 ms = ratio_floor(
        ratio_times(ms_per_look, ratio_ceiling(ratio_divide(ratio_whole(due_ms), ms_per_look))));

    state->seconds = ratio_of(ms, 1000);
    state->tick += (uint64_t)ratio_round(ratio_divide(ratio_whole(ms - start_ms), ms_per_tick));
}

static void take_tempo(const struct tempo_clock *clock, struct tempo_state *state, size_t steps,
                       const struct map_event *event)
{
    const enum tempo_anchor anchor = clock->player->clock.anchor;

    (anchor == ANCHOR_AT_NEXT_LOOK ? look_until : move_to)(clock, state, steps, event->tick);
    state->us_per_quarter = event->us_per_quarter & INT32_MAX;
    if (anchor == ANCHOR_FIRST_AT_SONG_START && !state->has_read_tempo)
        state->seconds = ratio_times(seconds_per_tick(clock, state, steps), event->tick);
    state->has_read_tempo = true;
}

static bool starts_own_map(const struct tempo_clock *clock, size_t index)
{
    const struct map_event *event = &clock->tempos->items[index];

    return clock->player->tempo.source == TEMPOS_OF_OWN_TRACK && index > 0 &&
           event[-1].offset < song_track_at(clock->song, event->offset)->start_offset;
}

static uint64_t next_meter_tick(const struct tempo_clock *clock, size_t meters_passed)
{
    return meters_passed < clock->meter_count
               ? clock->song->time.meter.changes.items[meters_passed + 1].tick
               : UINT64_MAX;
}

static void pass_event(const struct tempo_clock *clock, struct tempo_state *state, size_t steps)
{
    const size_t tempo = state->tempos_passed;
    const size_t meter = steps - tempo;
    const uint64_t meter_tick = next_meter_tick(clock, meter);

    if (tempo == clock->tempos->count || meter_tick < clock->tempos->items[tempo].tick) {
        move_to(clock, state, steps, meter_tick);
        return;
    }

    const struct map_event *event = &clock->tempos->items[tempo];

    if (starts_own_map(clock, tempo))
        *state = first_state(clock, tempo);
    if (player_reads(clock->player, clock->song, MAP_TEMPO, event))
        take_tempo(clock, state, steps, event);
    state->tempos_passed++;
}

static struct tempo_state state_after(const struct tempo_clock *clock, size_t kept, size_t steps)
{
    struct tempo_state state = clock->states[kept];

    for (size_t step = kept * STEPS_PER_KEPT_STATE; step < steps; step++)
        pass_event(clock, &state, step);
    return state;
}

/* Such a player takes the last tempo of its list that does not lie ahead. */
static bool find_least_ticks(struct tempo_clock *clock)
{
    const struct map_event_list *tempos = clock->tempos;
    uint64_t least = UINT64_MAX;

    clock->least_ticks = calloc(tempos->count + 1, sizeof *clock->least_ticks);
    for (size_t i = tempos->count; clock->least_ticks && i-- > 0;) {
        if (player_reads(clock->player, clock->song, MAP_TEMPO, &tempos->items[i]))
            least = MIN(least, tempos->items[i].tick);
        clock->least_ticks[i] = least;
    }
    return clock->least_ticks != NULL;
}

bool tempo_clock_open(struct tempo_clock *clock, const struct song *song,
                      const struct player *player, const struct map_event_list *tempos,
                      struct timing first_timing)
{
    *clock = (struct tempo_clock){
        .song = song,
        .player = player,
        .tempos = tempos,
        .meter_count = player->clock.reads_meter ? song->time.meter.changes.count - 1 : 0,
        .first_timing = first_timing,
    };

    const size_t count = (tempos->count + clock->meter_count) / STEPS_PER_KEPT_STATE + 1;

    clock->states = calloc(count, sizeof *clock->states);
    if (!clock->states)
        return false;
    clock->states[0] = first_state(clock, 0);
    for (size_t i = 1; i < count; i++)
        clock->states[i] = state_after(clock, i - 1, i * STEPS_PER_KEPT_STATE);
    return player->tempo.source != TEMPOS_IN_FILE_ORDER || find_least_ticks(clock);
}

void tempo_clock_close(struct tempo_clock *clock)
{
    free(clock->states);
    free(clock->least_ticks);
    *clock = (struct tempo_clock){0};
}

struct offset_search {
    const struct map_event *events;
    uint32_t offset;
};

static bool lies_before(const void *context, size_t index)
{
    const struct offset_search *search = context;

    return search->events[index].offset < search->offset;
}

static size_t count_before_offset(const struct map_event_list *events, uint32_t offset)
{
    return bisect(events->count, lies_before, &(struct offset_search){events->items, offset});
}

static uint64_t tick_of_tempo(const struct tempo_clock *clock, size_t index)
{
    return clock->least_ticks ? clock->least_ticks[index] : clock->tempos->items[index].tick;
}

static size_t count_passed(const struct tempo_clock *clock, size_t first, size_t end, uint64_t tick)
{
    if (first == end)
        return 0;
    if (clock->least_ticks)
        return array_count_before(clock->least_ticks, end, sizeof *clock->least_ticks, tick + 1);
    return array_count_before(clock->tempos->items + first, end - first,
                              sizeof *clock->tempos->items, tick + 1);
}

struct tempo_line tempo_clock_line(const struct tempo_clock *clock, uint16_t track, uint64_t tick)
{
    const struct map_event_list *tempos = clock->tempos;
    size_t first = 0;
    size_t end = tempos->count;

    if (clock->player->tempo.source == TEMPOS_OF_OWN_TRACK && end > 0) {
        first = count_before_offset(tempos, clock->song->file_tracks[track].start_offset);
        end = count_before_offset(tempos, clock->song->file_tracks[track].end_offset);
    }

    const size_t passed = count_passed(clock, first, end, tick);
    const size_t meters = clock->meter_count == 0
                              ? 0
                              : ARRAY_COUNT_BEFORE(&clock->song->time.meter.changes, tick + 1) - 1;
    const size_t steps = passed + meters == 0 ? 0 : first + passed + meters;
    const struct tempo_state state = state_after(clock, steps / STEPS_PER_KEPT_STATE, steps);
    const uint64_t tempo_tick =
        first + passed < end ? tick_of_tempo(clock, first + passed) : UINT64_MAX;

    return (struct tempo_line){
        .seconds = state.seconds,
        .seconds_per_tick = seconds_per_tick(clock, &state, steps),
        .tick = state.tick,
        .end_tick = MIN(tempo_tick, next_meter_tick(clock, meters)),
    };
}

struct ratio tempo_clock_seconds(const struct tempo_clock *clock, uint16_t track, struct ratio tick)
{
    const struct tempo_line line = tempo_clock_line(clock, track, tick_key(ratio_floor(tick)));
    const struct ratio ticks = ratio_subtract(tick, ratio_whole(line.tick));

    if (clock->player->clock.anchor == ANCHOR_AT_SONG_START)
        return ratio_multiply(tick, line.seconds_per_tick);
    if (ticks.numerator < 0)
        return line.seconds;

    const struct ratio seconds =
        ratio_add(line.seconds, ratio_multiply(ticks, line.seconds_per_tick));

    return clock->least_ticks && seconds.numerator < 0 ? ratio_whole(0) : seconds;
}
