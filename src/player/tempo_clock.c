#include "player/tempo_clock.h"

enum {
    RECENT_CHANGES = 512
};

#define FEMTOSECONDS_PER_SECOND ((int128)1000000000000000)

struct tempo_state {
    struct ratio seconds;
    uint64_t tick;
    uint32_t us_per_quarter;
    uint32_t tempos_passed; /* the other steps taken were changes of meter */
};

static struct tempo_state first_state(const struct tempo_clock *clock, size_t tempos_passed)
{
    return (struct tempo_state){
        .seconds = ratio_whole(0),
        .us_per_quarter = clock->first_belief.us_per_quarter,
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
    struct belief belief = clock->first_belief;

    belief.us_per_quarter = state->us_per_quarter;
    belief.signature =
        clock->song->time.meter.changes.items[steps - state->tempos_passed].signature;
    return player_seconds_per_tick(clock->player, &belief);
}

static void move_to(const struct tempo_clock *clock, struct tempo_state *state, size_t steps,
                    uint64_t tick)
{
    state->seconds = seconds_sum(
        state->seconds, ratio_times(seconds_per_tick(clock, state, steps), tick - state->tick));
    state->tick = tick;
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

static void pass_event(void *context, void *chain_state, size_t steps)
{
    const struct tempo_clock *clock = context;
    struct tempo_state *state = chain_state;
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
    move_to(clock, state, steps, event->tick);
    if (player_reads(clock->player, clock->song, MAP_TEMPO, event))
        state->us_per_quarter = event->us_per_quarter;
    state->tempos_passed++;
}

bool tempo_clock_open(struct tempo_clock *clock, const struct song *song,
                      const struct player *player, const struct map_event_list *tempos)
{
    *clock = (struct tempo_clock){
        .song = song,
        .player = player,
        .tempos = tempos,
        .meter_count = player->clock.seconds_per_tick ? song->time.meter.changes.count - 1 : 0,
        .first_belief = player_first_belief(player, song),
    };

    const struct tempo_state first = first_state(clock, 0);
    const struct replay_plan plan = {
        .state_size = sizeof first,
        .most_steps = tempos->count + clock->meter_count,
        .most_recent = RECENT_CHANGES,
        .first_state = &first,
        .step = pass_event,
        .context = clock,
    };

    return replay_open(&clock->replay, &plan);
}

void tempo_clock_close(struct tempo_clock *clock)
{
    replay_close(&clock->replay);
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

struct tempo_line tempo_clock_line(struct tempo_clock *clock, uint16_t track, uint64_t tick)
{
    const struct map_event_list *tempos = clock->tempos;
    size_t first = 0;
    size_t end = tempos->count;

    if (clock->player->tempo.source == TEMPOS_OF_OWN_TRACK && end > 0) {
        first = count_before_offset(tempos, clock->song->file_tracks[track].start_offset);
        end = count_before_offset(tempos, clock->song->file_tracks[track].end_offset);
    }

    const size_t passed = first == end ? 0
                                       : array_count_before(tempos->items + first, end - first,
                                                            sizeof *tempos->items, tick + 1);
    const size_t meters = clock->meter_count == 0
                              ? 0
                              : ARRAY_COUNT_BEFORE(&clock->song->time.meter.changes, tick + 1) - 1;
    const size_t steps = passed + meters == 0 ? 0 : first + passed + meters;
    const struct tempo_state *state = replay_state(&clock->replay, steps);
    const uint64_t tempo_tick =
        first + passed < end ? tempos->items[first + passed].tick : UINT64_MAX;

    return (struct tempo_line){
        .seconds = state->seconds,
        .seconds_per_tick = seconds_per_tick(clock, state, steps),
        .tick = state->tick,
        .end_tick = MIN(tempo_tick, next_meter_tick(clock, meters)),
    };
}

struct ratio tempo_clock_seconds(struct tempo_clock *clock, uint16_t track, struct ratio tick)
{
    const struct tempo_line line = tempo_clock_line(clock, track, tick_key(ratio_floor(tick)));

    if (clock->player->clock.lacks_anchor)
        return ratio_multiply(tick, line.seconds_per_tick);
    return ratio_add(line.seconds, ratio_multiply(ratio_subtract(tick, ratio_whole(line.tick)),
                                                  line.seconds_per_tick));
}
