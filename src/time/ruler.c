#include "time/ruler.h"

enum {
    MOST_TEMPOS_WALKED = 4
};

/* Whole ticks have seconds with this denominator, under metrical division. */
static int128 tick_us_per_second(const struct ruler *ruler)
{
    return (int128)ruler->map->tempo.division.ticks_per_quarter * MICROSECONDS_PER_SECOND;
}

static void anchor(struct ruler *ruler, uint64_t tick)
{
    const struct time_map *map = ruler->map;
    const size_t next_tempo = ARRAY_COUNT_BEFORE(&map->tempo.changes, tick + 1);
    const size_t next_signature = ARRAY_COUNT_BEFORE(&map->meter.signatures, tick + 1);
    const struct position *known = &ruler->known;

    ruler->known = position_at_tick(map, tick);
    ruler->known_tick = ruler->end_tick = tick;
    ruler->tempo = NULL;
    if (map->tempo.division.is_smpte || known->seconds.denominator != tick_us_per_second(ruler))
        return;

    const struct ratio beat_ticks = ratio_times(signature_beat_quarters(known->signature),
                                                map->tempo.division.ticks_per_quarter);

    ruler->tempo = &map->tempo.changes.items[next_tempo - 1];
    ruler->end_tick += tick_key(ratio_ceiling(ratio_subtract(beat_ticks, known->beat_tick)));
    if (next_tempo < map->tempo.changes.count)
        ruler->end_tick = MIN(ruler->end_tick, map->tempo.changes.items[next_tempo].tick);
    if (next_signature < map->meter.signatures.count)
        ruler->end_tick = MIN(ruler->end_tick, map->meter.signatures.items[next_signature].tick);
    if (ratio_is_whole(known->beat_tick))
        ruler->known.beat_tick = ratio_whole(ratio_floor(known->beat_tick));
}

struct position ruler_position(struct ruler *ruler, uint64_t tick)
{
    if (tick < ruler->known_tick || tick >= ruler->end_tick) {
        anchor(ruler, tick);
        return ruler->known;
    }

    const uint64_t ticks = tick - ruler->known_tick;
    struct position position = ruler->known;

    position.tick = ratio_whole(tick);
    position.quarter = ratio_of(tick, ruler->map->tempo.division.ticks_per_quarter);
    position.seconds.numerator += (int128)ticks * position.us_per_quarter;
    position.beat_tick.numerator += ticks * position.beat_tick.denominator;
    return position;
}

struct ratio ruler_seconds(const struct ruler *ruler, uint64_t tick)
{
    const struct tempo_change *last = ARRAY_LAST(&ruler->map->tempo.changes);
    const struct tempo_change *change = tick >= ruler->known_tick ? ruler->tempo : NULL;
    struct ratio seconds = ruler->known.seconds;
    uint64_t reached = ruler->known_tick;

    for (int left = MOST_TEMPOS_WALKED; change && left > 0; left--, change++) {
        const uint64_t until = change < last ? MIN(change[1].tick, tick) : tick;

        seconds.numerator += (int128)(until - reached) * change->us_per_quarter;
        if (until == tick)
            return seconds;
        reached = until;
    }
    return tempo_map_seconds(&ruler->map->tempo, ratio_whole(tick));
}
