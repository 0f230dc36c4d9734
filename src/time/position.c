#include "time/position.h"

#include "base/number.h"

static struct position complete(const struct time_map *map, struct ratio tick, struct ratio quarter,
                                struct ratio seconds)
{
    const uint64_t whole_tick = tick_key(ratio_floor(tick));
    const struct meter_place place = meter_map_locate(&map->meter, quarter);
    const struct ratio beat_tick =
        ratio_subtract(tick, tempo_map_tick_at_quarter(&map->tempo, place.beat_start_quarter));

    /* A quarter that SMPTE division rounded can leave the tick a hair to either side of a beat. */
    const bool is_on_beat =
        beat_tick.numerator <= 0 || ratio_compare(quarter, place.beat_start_quarter) == 0;

    return (struct position){
        .tick = tick,
        .quarter = quarter,
        .seconds = seconds,
        .beat_tick = is_on_beat ? ratio_whole(0) : beat_tick,
        .bar = place.bar_index + 1,
        .beat = place.beat_in_bar + 1,
        .us_per_quarter = tempo_map_at(&map->tempo, whole_tick)->us_per_quarter,
        .signature = meter_map_signature(&map->meter, whole_tick),
    };
}

struct position position_at_tick(const struct time_map *map, uint64_t tick)
{
    return position_at_exact_tick(map, ratio_whole(tick));
}

struct position position_at_exact_tick(const struct time_map *map, struct ratio tick)
{
    return complete(map, tick, tempo_map_quarter(&map->tempo, tick),
                    tempo_map_seconds(&map->tempo, tick));
}

struct position position_at_quarter(const struct time_map *map, struct ratio quarter)
{
    const struct ratio tick = tempo_map_tick_at_quarter(&map->tempo, quarter);

    return complete(map, tick, quarter, tempo_map_seconds(&map->tempo, tick));
}

struct position position_at_clock(const struct time_map *map, struct ratio clock)
{
    return position_at_quarter(map, ratio_multiply(clock, ratio_of(1, CLOCKS_PER_QUARTER)));
}

struct position position_at_seconds(const struct time_map *map, struct ratio seconds)
{
    const struct ratio tick = tempo_map_tick_at_seconds(&map->tempo, seconds);

    return complete(map, tick, tempo_map_quarter(&map->tempo, tick), seconds);
}

bool position_is_on_bar_line(const struct position *position)
{
    return position->beat == 1 && position->beat_tick.numerator == 0;
}

int128 position_sample(const struct time_map *map, const struct position *position)
{
    return ratio_floor(ratio_times(position->seconds, map->samples_per_second));
}

struct timecode position_timecode(const struct time_map *map, const struct position *position)
{
    return timecode_at(position->seconds, &map->timecode_offset, map->frame_rate);
}

void position_add_bar_beat(struct text *text, const struct position *position, unsigned decimals)
{
    number_add_integer(text, position->bar);
    text_add_char(text, ':');
    number_add_integer(text, position->beat);
    text_add_char(text, ':');
    number_add_trimmed(text, position->beat_tick, decimals);
}

void position_add_briefly(struct text *text, const struct position *position)
{
    if (position->beat_tick.numerator != 0) {
        position_add_bar_beat(text, position, 3);
        return;
    }
    number_add_integer(text, position->bar);
    if (position->beat != 1)
        text_format(text, ":%u", position->beat);
}
