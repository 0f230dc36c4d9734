#include "time/time_map.h"

static int compare_play_order(const void *first, const void *second)
{
    const struct map_event *a = first;
    const struct map_event *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->offset, b->offset);
}

bool map_event_is_usable(const struct map_event *event, enum map_kind kind)
{
    return kind == MAP_TEMPO ? event->us_per_quarter != 0 : signature_is_usable(event->signature);
}

static bool is_overridden(const struct map_event_list *events, enum map_kind kind, size_t index)
{
    for (size_t later = index + 1;
         later < events->count && events->items[later].tick == events->items[index].tick; later++) {
        if (map_event_is_usable(&events->items[later], kind))
            return true;
    }
    return false;
}

static bool apply(struct time_map *map, enum map_kind kind, const struct map_event *event)
{
    if (kind == MAP_TEMPO)
        return tempo_map_set(&map->tempo, event->tick, event->us_per_quarter);
    return meter_map_set(&map->meter, event->tick,
                         tempo_map_quarter(&map->tempo, ratio_whole(event->tick)),
                         event->signature);
}

static bool apply_all(struct time_map *map, enum map_kind kind)
{
    struct map_event_list *events = &map->stored[kind];

    ARRAY_SORT(events, compare_play_order);
    map->first_usable_tick[kind] = UINT64_MAX;
    for (size_t i = 0; i < events->count; i++) {
        const struct map_event *event = &events->items[i];

        if (!map_event_is_usable(event, kind) || is_overridden(events, kind, i))
            continue;
        map->first_usable_tick[kind] = MIN(map->first_usable_tick[kind], event->tick);
        if (!apply(map, kind, event))
            return false;
    }
    return true;
}

static bool list_lone_changes(struct time_map *map)
{
    for (size_t i = 0; i < map->meter.changes.count; i++) {
        const uint64_t tick = map->meter.changes.items[i].tick;
        const struct lone_change change = {tick, time_map_changes_before(map, tick)};

        if (tempo_map_at(&map->tempo, tick)->tick != tick &&
            !ARRAY_PUSH(&map->lone_meter_changes, change))
            return false;
    }
    return true;
}

bool time_map_build(struct time_map *map, struct division division)
{
    map->samples_per_second = DEFAULT_SAMPLES_PER_SECOND;
    map->frame_rate = division.is_smpte ? division.frame_rate : FRAME_RATE_30;

    /* Tempo comes first: under SMPTE division it says which quarter a signature lies on. */
    return tempo_map_init(&map->tempo, division) && apply_all(map, MAP_TEMPO) &&
           meter_map_init(&map->meter) && apply_all(map, MAP_SIGNATURE) && list_lone_changes(map);
}

void time_map_free(struct time_map *map)
{
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        ARRAY_FREE(&map->stored[kind]);
    tempo_map_free(&map->tempo);
    meter_map_free(&map->meter);
    ARRAY_FREE(&map->lone_meter_changes);
}

size_t time_map_change_count(const struct time_map *map)
{
    return map->tempo.changes.count + map->lone_meter_changes.count;
}

struct change_search {
    const struct lone_change *changes;
    size_t index;
};

static bool lone_change_is_reached(const void *context, size_t place)
{
    const struct change_search *search = context;

    return search->changes[place].index <= search->index;
}

uint64_t time_map_change_tick(const struct time_map *map, size_t index)
{
    const struct change_search search = {map->lone_meter_changes.items, index};
    const size_t reached = bisect(map->lone_meter_changes.count, lone_change_is_reached, &search);

    if (reached > 0 && search.changes[reached - 1].index == index)
        return search.changes[reached - 1].tick;
    return map->tempo.changes.items[index - reached].tick;
}

size_t time_map_changes_before(const struct time_map *map, uint64_t tick)
{
    return ARRAY_COUNT_BEFORE(&map->tempo.changes, tick) +
           ARRAY_COUNT_BEFORE(&map->lone_meter_changes, tick);
}

enum map_status time_map_status(const struct time_map *map, enum map_kind kind, size_t index)
{
    const struct map_event *event = &map->stored[kind].items[index];

    if (!map_event_is_usable(event, kind))
        return MAP_INVALID;
    if (is_overridden(&map->stored[kind], kind, index))
        return MAP_OVERRIDDEN;
    if (event->tick == map->first_usable_tick[kind])
        return MAP_EFFECTIVE;

    const bool is_change =
        kind == MAP_TEMPO
            ? tempo_map_at(&map->tempo, event->tick)->tick == event->tick
            : !signature_same_meter(event->signature,
                                    meter_map_signature(&map->meter, event->tick - 1));

    return is_change ? MAP_EFFECTIVE : MAP_REPEAT;
}

const char *map_status_name(enum map_status status)
{
    static const char *const names[] = {
        [MAP_EFFECTIVE] = "effective",
        [MAP_REPEAT] = "repeat",
        [MAP_OVERRIDDEN] = "overridden",
        [MAP_INVALID] = "invalid",
    };

    return names[status];
}

size_t time_map_stored_count(const struct time_map *map)
{
    return map->stored[MAP_TEMPO].count + map->stored[MAP_SIGNATURE].count;
}

struct event_search {
    const struct map_event_list *events;
    const struct map_event *sought;
};

static bool plays_earlier(const void *context, size_t index)
{
    const struct event_search *search = context;

    return compare_play_order(&search->events->items[index], search->sought) < 0;
}

static size_t count_earlier(const struct map_event_list *events, const struct map_event *event)
{
    return bisect(events->count, plays_earlier, &(struct event_search){events, event});
}

static size_t rank_of_signature(const struct time_map *map, size_t index)
{
    return index + count_earlier(&map->stored[MAP_TEMPO], &map->stored[MAP_SIGNATURE].items[index]);
}

struct rank_search {
    const struct time_map *map;
    size_t rank;
};

static bool signature_ranks_earlier(const void *context, size_t index)
{
    const struct rank_search *search = context;

    return rank_of_signature(search->map, index) < search->rank;
}

static struct map_entry entry_of(const struct time_map *map, enum map_kind kind, size_t index)
{
    return (struct map_entry){kind, index, &map->stored[kind].items[index]};
}

struct map_entry time_map_stored_entry(const struct time_map *map, size_t rank)
{
    const size_t signatures = map->stored[MAP_SIGNATURE].count;
    const size_t earlier =
        bisect(signatures, signature_ranks_earlier, &(struct rank_search){map, rank});

    if (earlier < signatures && rank_of_signature(map, earlier) == rank)
        return entry_of(map, MAP_SIGNATURE, earlier);
    return entry_of(map, MAP_TEMPO, rank - earlier);
}

struct map_entry time_map_find_stored(const struct time_map *map, enum map_kind kind, uint64_t tick,
                                      uint32_t offset)
{
    const struct map_event sought = {.tick = tick, .offset = offset};

    return entry_of(map, kind, count_earlier(&map->stored[kind], &sought));
}
