#include "time/tempo_map.h"

#include "time/signature.h"

/* An anchor is kept for every 2^N changes. Under SMPTE division the way from one is far slower. */
static unsigned anchor_bits(const struct tempo_map *map)
{
    return map->division.is_smpte ? 1 : 3;
}

static struct ratio bent_per_tick(const struct tempo_map *map, const struct tempo_change *change)
{
    const struct ratio seconds_per_quarter =
        ratio_of(change->us_per_quarter, MICROSECONDS_PER_SECOND);

    return map->division.is_smpte ? ratio_divide(map->steady_per_tick, seconds_per_quarter)
                                  : ratio_multiply(map->steady_per_tick, seconds_per_quarter);
}

/* The bent unit at `tick`, given its value at the change in force there. */
static struct ratio bend_on(const struct tempo_map *map, const struct tempo_change *change,
                            struct ratio at_change, struct ratio tick)
{
    const struct ratio ticks = ratio_subtract(tick, ratio_whole(change->tick));
    const struct ratio step = ratio_multiply(ticks, bent_per_tick(map, change));

    /* Every tempo brings a new factor to the denominator of a quarter. */
    return map->division.is_smpte ? ratio_add_bounded(at_change, step) : ratio_add(at_change, step);
}

static struct ratio bent_at_next(const struct tempo_map *map, size_t index, struct ratio at_change)
{
    const struct tempo_change *change = &map->changes.items[index];

    return bend_on(map, change, at_change, ratio_whole(change[1].tick));
}

static struct ratio bent_at_change(const struct tempo_map *map, size_t anchor, size_t index)
{
    struct ratio bent = map->anchors.items[anchor];

    for (size_t i = anchor << anchor_bits(map); i < index; i++)
        bent = bent_at_next(map, i, bent);
    return bent;
}

/* The usual case, a whole tick under metrical division, in whole numbers up to the last step. */
static struct ratio seconds_at_whole_tick(const struct tempo_map *map, size_t index, uint64_t tick)
{
    const size_t anchor = index >> anchor_bits(map);
    const struct tempo_change *changes = map->changes.items;
    uint128 tick_us = (uint128)(tick - changes[index].tick) * changes[index].us_per_quarter;

    for (size_t i = anchor << anchor_bits(map); i < index; i++)
        tick_us += (uint128)(changes[i + 1].tick - changes[i].tick) * changes[i].us_per_quarter;
    return ratio_add(map->anchors.items[anchor],
                     ratio_of((int128)tick_us,
                              (int128)map->division.ticks_per_quarter * MICROSECONDS_PER_SECOND));
}

static struct ratio bent_at_tick(const struct tempo_map *map, struct ratio tick)
{
    const uint64_t whole_tick = tick_key(ratio_floor(tick));
    const struct tempo_change *change = tempo_map_at(map, whole_tick);
    const size_t index = (size_t)(change - map->changes.items);

    if (!map->division.is_smpte && tick.denominator == 1 && tick.numerator == whole_tick)
        return seconds_at_whole_tick(map, index, whole_tick);
    return bend_on(map, change, bent_at_change(map, index >> anchor_bits(map), index), tick);
}

struct anchor_search {
    const struct ratio *anchors;
    struct ratio bent;
};

static bool anchor_is_reached(const void *context, size_t index)
{
    const struct anchor_search *search = context;

    return ratio_compare(search->anchors[index], search->bent) <= 0;
}

static struct ratio tick_at_bent(const struct tempo_map *map, struct ratio bent)
{
    const struct anchor_search search = {map->anchors.items, bent};
    const size_t anchor = MAX(1, bisect(map->anchors.count, anchor_is_reached, &search)) - 1;
    size_t index = anchor << anchor_bits(map);
    struct ratio at_change = map->anchors.items[anchor];

    for (; index + 1 < map->changes.count; index++) {
        const struct ratio at_next = bent_at_next(map, index, at_change);

        if (ratio_compare(at_next, bent) > 0)
            break;
        at_change = at_next;
    }

    const struct tempo_change *change = &map->changes.items[index];
    const struct ratio ticks =
        ratio_divide(ratio_subtract(bent, at_change), bent_per_tick(map, change));

    return ratio_add(ratio_whole(change->tick), ratio_reduce(ticks));
}

bool tempo_map_init(struct tempo_map *map, struct division division)
{
    const struct ratio ticks_per_unit =
        division.is_smpte
            ? ratio_times(frame_rate_per_second(division.frame_rate), division.ticks_per_frame)
            : ratio_whole(division.ticks_per_quarter);

    *map = (struct tempo_map){
        .division = division,
        .steady_per_tick = ratio_divide(ratio_whole(1), ticks_per_unit),
    };
    return ARRAY_PUSH(&map->changes, (struct tempo_change){0, DEFAULT_US_PER_QUARTER}) &&
           ARRAY_PUSH(&map->anchors, ratio_whole(0));
}

bool tempo_map_set(struct tempo_map *map, uint64_t tick, uint32_t us_per_quarter)
{
    struct tempo_change *last = ARRAY_LAST(&map->changes);
    const size_t index = map->changes.count;

    if (tick == last->tick)
        last->us_per_quarter = us_per_quarter;
    if (us_per_quarter == last->us_per_quarter)
        return true;
    if (!ARRAY_PUSH(&map->changes, (struct tempo_change){tick, us_per_quarter}))
        return false;
    if (index >> anchor_bits(map) < map->anchors.count)
        return true;

    const struct ratio anchor = bent_at_change(map, map->anchors.count - 1, index);

    return ARRAY_PUSH(&map->anchors, anchor);
}

void tempo_map_free(struct tempo_map *map)
{
    ARRAY_FREE(&map->changes);
    ARRAY_FREE(&map->anchors);
}

const struct tempo_change *tempo_map_at(const struct tempo_map *map, uint64_t tick)
{
    return &map->changes.items[ARRAY_COUNT_BEFORE(&map->changes, tick + 1) - 1];
}

struct tempo_range tempo_map_range(const struct tempo_map *map, uint64_t first_tick,
                                   uint64_t last_tick)
{
    const struct tempo_change *last = tempo_map_at(map, last_tick);
    struct tempo_range range = {last->us_per_quarter, last->us_per_quarter};

    for (const struct tempo_change *change = tempo_map_at(map, first_tick); change < last;
         change++) {
        range.fastest_us = MIN(range.fastest_us, change->us_per_quarter);
        range.slowest_us = MAX(range.slowest_us, change->us_per_quarter);
    }
    return range;
}

struct ratio tempo_map_seconds(const struct tempo_map *map, struct ratio tick)
{
    return map->division.is_smpte ? ratio_multiply(tick, map->steady_per_tick)
                                  : bent_at_tick(map, tick);
}

struct ratio tempo_map_quarter(const struct tempo_map *map, struct ratio tick)
{
    return map->division.is_smpte ? bent_at_tick(map, tick)
                                  : ratio_multiply(tick, map->steady_per_tick);
}

struct ratio tempo_map_tick_at_seconds(const struct tempo_map *map, struct ratio seconds)
{
    return map->division.is_smpte ? ratio_divide(seconds, map->steady_per_tick)
                                  : tick_at_bent(map, seconds);
}

struct ratio tempo_map_tick_at_quarter(const struct tempo_map *map, struct ratio quarter)
{
    if (!map->division.is_smpte)
        return ratio_divide(quarter, map->steady_per_tick);

    const struct ratio tick = tick_at_bent(map, quarter);
    const struct ratio nearest = ratio_whole(ratio_round(tick));

    /* A tick's quarter may have been rounded. It must still lead back to that tick, or a bar line
     * would fall a hair past the events that lie on it. */
    return ratio_compare(bent_at_tick(map, nearest), quarter) == 0 ? nearest : tick;
}
