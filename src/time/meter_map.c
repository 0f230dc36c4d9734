#include "time/meter_map.h"

bool meter_map_init(struct meter_map *map)
{
    const struct meter_change first = {.signature = DEFAULT_SIGNATURE, .quarter = ratio_whole(0)};

    *map = (struct meter_map){0};
    return ARRAY_PUSH(&map->changes, first) &&
           ARRAY_PUSH(&map->signatures, (struct signature_change){0, DEFAULT_SIGNATURE});
}

static struct ratio beats_since(const struct meter_change *change, struct ratio quarter)
{
    return ratio_divide(ratio_subtract(quarter, change->quarter),
                        signature_beat_quarters(change->signature));
}

bool meter_map_set(struct meter_map *map, uint64_t tick, struct ratio quarter,
                   struct signature signature)
{
    struct meter_change *last = ARRAY_LAST(&map->changes);

    if (memcmp(&ARRAY_LAST(&map->signatures)->signature, &signature, sizeof signature) != 0 &&
        !ARRAY_PUSH(&map->signatures, (struct signature_change){tick, signature}))
        return false;
    if (tick == last->tick)
        last->signature = signature;
    if (signature_same_meter(signature, last->signature))
        return true;

    const int128 beats = ratio_ceiling(beats_since(last, quarter));
    const struct meter_change change = {
        .tick = tick,
        .signature = signature,
        .quarter = quarter,
        .bars_before =
            last->bars_before + ratio_ceiling(ratio_of(beats, last->signature.numerator)),
        .beats_before = last->beats_before + beats,
    };

    return ARRAY_PUSH(&map->changes, change);
}

void meter_map_free(struct meter_map *map)
{
    ARRAY_FREE(&map->changes);
    ARRAY_FREE(&map->signatures);
}

const struct meter_change *meter_map_change_at(const struct meter_map *map, uint64_t tick)
{
    return &map->changes.items[ARRAY_COUNT_BEFORE(&map->changes, tick + 1) - 1];
}

struct signature meter_map_signature(const struct meter_map *map, uint64_t tick)
{
    return map->signatures.items[ARRAY_COUNT_BEFORE(&map->signatures, tick + 1) - 1].signature;
}

enum meter_axis {
    BY_QUARTER,
    BY_BAR,
    BY_BEAT
};

struct meter_search {
    const struct meter_change *later_changes;
    enum meter_axis axis;
    struct ratio value;
};

static bool change_is_reached(const void *context, size_t index)
{
    const struct meter_search *search = context;
    const struct meter_change *change = &search->later_changes[index];

    if (search->axis == BY_QUARTER)
        return ratio_compare(change->quarter, search->value) <= 0;
    return (search->axis == BY_BAR ? change->bars_before : change->beats_before) <=
           search->value.numerator;
}

static const struct meter_change *change_in_force(const struct meter_map *map, enum meter_axis axis,
                                                  struct ratio value)
{
    const struct meter_search search = {map->changes.items + 1, axis, value};

    return &map->changes.items[bisect(map->changes.count - 1, change_is_reached, &search)];
}

static struct ratio quarter_after(const struct meter_change *change, int128 beats)
{
    return ratio_add(change->quarter,
                     ratio_times(signature_beat_quarters(change->signature), beats));
}

struct meter_place meter_map_locate(const struct meter_map *map, struct ratio quarter)
{
    const struct meter_change *change = change_in_force(map, BY_QUARTER, quarter);
    const int128 beats = ratio_floor(beats_since(change, quarter));
    const int128 bars = ratio_floor(ratio_of(beats, change->signature.numerator));

    return (struct meter_place){
        .bar_index = change->bars_before + bars,
        .beat_index = change->beats_before + beats,
        .beat_in_bar = (uint32_t)(beats - bars * change->signature.numerator),
        .beat_start_quarter = quarter_after(change, beats),
    };
}

struct ratio meter_map_bar_start(const struct meter_map *map, int128 bar_index)
{
    const struct meter_change *change = change_in_force(map, BY_BAR, ratio_whole(bar_index));

    return quarter_after(change, (bar_index - change->bars_before) * change->signature.numerator);
}

struct ratio meter_map_beat_start(const struct meter_map *map, int128 beat_index)
{
    const struct meter_change *change = change_in_force(map, BY_BEAT, ratio_whole(beat_index));

    return quarter_after(change, beat_index - change->beats_before);
}
