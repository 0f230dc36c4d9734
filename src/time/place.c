#include "time/place.h"

#include <inttypes.h>

#include "base/number.h"
#include "time/grid.h"

bool place_is_start(const struct place *place)
{
    if (place->kind == PLACE_BAR)
        return place->bar.bar == 1 && place->bar.beat == 1 && place->bar.ticks.numerator == 0;
    return place->kind == PLACE_START ||
           (place->kind >= PLACE_TICK && place->kind <= PLACE_SAMPLE &&
            place->amount.numerator == 0);
}

static int128 first_beat_of(const struct time_map *map, int128 bar_index)
{
    return meter_map_locate(&map->meter, meter_map_bar_start(&map->meter, bar_index)).beat_index;
}

static bool locate_bar(const struct bar_place *place, const struct time_map *map,
                       struct position *position, struct failure *failure)
{
    const int128 first_beat = first_beat_of(map, place->bar - 1);
    const uint32_t beats = (uint32_t)(first_beat_of(map, place->bar) - first_beat);

    if (place->beat > beats)
        return FAIL(failure, "bar %" PRIu64 " has only %u beat%s", place->bar, beats,
                    PLURAL(beats));

    const struct position start = grid_line(map, GRID_BEAT, first_beat + place->beat - 1);
    const struct position end = grid_line(map, GRID_BEAT, first_beat + place->beat);
    const struct ratio beat_ticks = ratio_subtract(end.tick, start.tick);

    if (ratio_compare(place->ticks, beat_ticks) >= 0) {
        struct text length = TEXT_ON_STACK(64);

        number_add_trimmed(&length, beat_ticks, TIME_DECIMALS);
        return FAIL(failure, "that beat is only %s ticks long", text_string(&length));
    }
    *position = place->ticks.numerator == 0
                    ? start
                    : position_at_exact_tick(map, ratio_add(start.tick, place->ticks));
    return true;
}

static bool locate_seconds_or_bar(const struct place *place, const struct time_map *map,
                                  struct position *position, struct failure *failure)
{
    struct text bar = TEXT_ON_STACK(128);
    struct text seconds = TEXT_ON_STACK(128);

    if (!locate_bar(&place->bar, map, position, failure)) {
        *position = position_at_seconds(map, place->amount);
        return true;
    }
    position_add_briefly(&bar, position);
    number_add_duration(&seconds, place->amount, 0);
    return FAIL(failure, "give a unit: bar=%s or time=%s", text_string(&bar),
                text_string(&seconds));
}

static bool locate_timecode(const struct place *place, const struct time_map *map,
                            struct position *position, struct failure *failure)
{
    struct timecode timecode = place->timecode;

    timecode.rate = place->kind == PLACE_DROP_TIMECODE ? FRAME_RATE_29_97 : map->frame_rate;

    const struct ratio seconds = timecode_seconds(timecode, &map->timecode_offset);
    const struct timecode first = timecode_at(ratio_whole(0), &map->timecode_offset, timecode.rate);

    if (!timecode_exists(timecode))
        return FAIL(failure, "no frame has that timecode at %s fps",
                    frame_rate_name(timecode.rate));
    if (timecode_frame(timecode) < timecode_frame(first)) {
        struct text start = TEXT_ON_STACK(32);

        timecode_add(&start, first);
        return FAIL(failure, "the song starts later, at %s", text_string(&start));
    }
    *position =
        position_at_seconds(map, seconds.numerator < 0 ? ratio_whole(0) : ratio_reduce(seconds));
    return true;
}

bool place_locate(const struct place *place, const struct time_map *map, uint64_t end_tick,
                  struct position *position, struct failure *failure)
{
    switch (place->kind) {
    case PLACE_START:
    case PLACE_END:
        *position = position_at_tick(map, place->kind == PLACE_END ? end_tick : 0);
        break;
    case PLACE_TICK:
        *position = position_at_exact_tick(map, place->amount);
        break;
    case PLACE_CLOCK:
        *position = position_at_clock(map, place->amount);
        break;
    case PLACE_QUARTER:
        *position = position_at_quarter(map, place->amount);
        break;
    case PLACE_SECONDS:
        *position = position_at_seconds(map, place->amount);
        break;
    case PLACE_SAMPLE:
        *position = position_at_seconds(
            map, ratio_reduce(ratio_multiply(place->amount, ratio_of(1, map->samples_per_second))));
        break;
    case PLACE_BAR:
        return locate_bar(&place->bar, map, position, failure);
    case PLACE_SECONDS_OR_BAR:
        return locate_seconds_or_bar(place, map, position, failure);
    case PLACE_TIMECODE:
    case PLACE_DROP_TIMECODE:
        return locate_timecode(place, map, position, failure);
    }
    return true;
}
