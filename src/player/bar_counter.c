#include "player/bar_counter.h"

/* Bars of one meter. */
struct stretch {
    struct ratio quarter;
    int128 bars_before;
    struct meter meter;
};

struct bar_state {
    struct stretch latest;
    struct stretch earlier; /* in force while the latest waits for its bar line */
};

static const struct stretch *stretch_at(const struct bar_state *state, struct ratio quarter)
{
    return ratio_compare(quarter, state->latest.quarter) >= 0 ? &state->latest : &state->earlier;
}

/* A beat is so many quarters, over the denominator. */
static int beat_numerator(const struct stretch *stretch)
{
    return stretch->meter.has_dotted_beats ? 12 : 4;
}

static struct ratio beats_into(const struct stretch *stretch, struct ratio quarter)
{
    return ratio_multiply(ratio_subtract(quarter, stretch->quarter),
                          ratio_of(stretch->meter.denominator, beat_numerator(stretch)));
}

static struct ratio quarter_after(const struct stretch *stretch, int128 beats)
{
    return ratio_add(stretch->quarter,
                     ratio_of(beat_numerator(stretch) * beats, stretch->meter.denominator));
}

static void pass_signature(const struct bar_counter *counter, struct bar_state *state, size_t index)
{
    const struct player *player = counter->player;
    const struct time_map *map = &counter->song->time;
    const struct map_event *event = &map->stored[MAP_SIGNATURE].items[index];

    if (!player_reads(player, counter->song, MAP_SIGNATURE, event) ||
        time_map_status(map, MAP_SIGNATURE, index) == MAP_OVERRIDDEN)
        return;

    const struct meter meter =
        (player->bars.read_meter ? player->bars.read_meter : meter_of)(event->signature);
    const struct ratio quarter = tempo_map_quarter(&map->tempo, ratio_whole(event->tick));
    const struct stretch now = *stretch_at(state, quarter);
    const int128 beats = ratio_ceiling(beats_into(&now, quarter));
    const int128 bars = ratio_ceiling(ratio_of(beats, now.meter.numerator));

    *state = (struct bar_state){now, now};
    if (meter_equals(meter, now.meter) && player->bars.timing != ANY_SIGNATURE_STARTS_BAR)
        return;
    state->latest = (struct stretch){quarter, now.bars_before + bars, meter};
    if (player->bars.timing == NEW_METER_WAITS_FOR_BAR)
        state->latest.quarter = ratio_reduce(quarter_after(&now, bars * now.meter.numerator));
}

bool bar_counter_open(struct bar_counter *counter, const struct song *song,
                      const struct player *player)
{
    const struct stretch opening = {.quarter = ratio_whole(0),
                                    .meter = meter_of(player_first_timing(player, song).signature)};
    const size_t count = song->time.stored[MAP_SIGNATURE].count;

    *counter = (struct bar_counter){song, player, calloc(count + 1, sizeof *counter->states)};
    if (!counter->states)
        return false;
    counter->states[0] = (struct bar_state){opening, opening};
    for (size_t i = 0; i < count; i++) {
        counter->states[i + 1] = counter->states[i];
        pass_signature(counter, &counter->states[i + 1], i);
    }
    return true;
}

void bar_counter_close(struct bar_counter *counter)
{
    free(counter->states);
    counter->states = NULL;
}

struct counted_beat bar_counter_locate(const struct bar_counter *counter,
                                       const struct position *position)
{
    const size_t passed = ARRAY_COUNT_BEFORE(&counter->song->time.stored[MAP_SIGNATURE],
                                             tick_key(ratio_floor(position->tick)) + 1);
    const struct bar_state *state = &counter->states[passed];
    const struct stretch *stretch = stretch_at(state, position->quarter);
    const int128 beats = MAX(0, ratio_floor(beats_into(stretch, position->quarter)));

    return (struct counted_beat){
        .start_quarter = quarter_after(stretch, beats),
        .bar = stretch->bars_before + beats / stretch->meter.numerator + 1,
        .beat = (uint32_t)(beats % stretch->meter.numerator) + 1,
        .meter = stretch->meter,
        .has_change_waiting = stretch != &state->latest,
    };
}
