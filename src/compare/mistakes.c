#include "compare/mistakes.h"

#include <float.h>
#include <math.h>

enum {
    US_PER_QUARTER_AT_125_QPM = 480000,
    TICKS_PER_QUARTER_WITHOUT_CLICK = 96
};

/* The first or last usable event of a kind; NULL if there is none. */
static const struct map_event *outermost(const struct song *song, enum map_kind kind, bool is_last)
{
    const struct map_event_list *events = &song->time.stored[kind];

    for (size_t i = 0; i < events->count; i++) {
        const struct map_event *event = &events->items[is_last ? events->count - 1 - i : i];

        if (map_event_is_usable(event, kind))
            return event;
    }
    return NULL;
}

static void take_tempo(struct belief *belief, const struct map_event *event)
{
    if (event)
        belief->us_per_quarter = event->us_per_quarter;
}

static void take_signature(struct belief *belief, const struct map_event *event)
{
    if (event)
        belief->signature = event->signature;
}

void start_at_first_tempo(const struct song *song, struct belief *belief)
{
    take_tempo(belief, outermost(song, MAP_TEMPO, false));
}

void start_at_last_tempo(const struct song *song, struct belief *belief)
{
    take_tempo(belief, outermost(song, MAP_TEMPO, true));
}

void start_at_125_qpm(const struct song *song, struct belief *belief)
{
    (void)song;
    belief->us_per_quarter = US_PER_QUARTER_AT_125_QPM;
}

/* The event of a kind that wins at tick 0 of the first track; NULL if there is none. */
static const struct map_event *opening_event(const struct song *song, enum map_kind kind)
{
    const struct map_event_list *events = &song->time.stored[kind];

    for (size_t i = ARRAY_COUNT_BEFORE(events, 1); i-- > 0;) {
        if (hears_first_track(song, &events->items[i]) &&
            map_event_is_usable(&events->items[i], kind))
            return &events->items[i];
    }
    return NULL;
}

void start_with_click_as_division(const struct song *song, struct belief *belief)
{
    const struct map_event *signature = opening_event(song, MAP_SIGNATURE);
    const uint8_t click = signature ? signature->signature.clocks_per_click : 0;

    belief->ticks_per_quarter = click != 0 ? click : TICKS_PER_QUARTER_WITHOUT_CLICK;
    start_at_125_qpm(song, belief);
    take_tempo(belief, opening_event(song, MAP_TEMPO));
}

void start_with_whole_clocks(const struct song *song, struct belief *belief)
{
    (void)song;
    belief->ticks_per_quarter =
        CLOCKS_PER_QUARTER * MAX(1, belief->ticks_per_quarter / CLOCKS_PER_QUARTER);
}

void start_with_raw_division(const struct song *song, struct belief *belief)
{
    belief->ticks_per_quarter = song->layout.division;
}

void start_in_first_signature(const struct song *song, struct belief *belief)
{
    take_signature(belief, outermost(song, MAP_SIGNATURE, false));
}

void start_in_last_signature(const struct song *song, struct belief *belief)
{
    take_signature(belief, outermost(song, MAP_SIGNATURE, true));
}

bool hears_nothing(const struct song *song, const struct map_event *event)
{
    (void)song;
    (void)event;
    return false;
}

bool hears_first_track(const struct song *song, const struct map_event *event)
{
    return event->offset < song->tracks[0].end_offset;
}

bool hears_after_tick_0(const struct song *song, const struct map_event *event)
{
    (void)song;
    return event->tick > 0;
}

bool hears_first_of_a_tick(const struct song *song, const struct map_event *event)
{
    const struct map_event *first = song->time.stored[MAP_TEMPO].items;

    for (; event > first && event[-1].tick == event->tick; event--) {
        if (map_event_is_usable(&event[-1], MAP_TEMPO))
            return false;
    }
    return true;
}

static struct ratio scaled_tick(const struct belief *belief, int numerator, int denominator)
{
    return ratio_multiply(belief_seconds_per_tick(belief), ratio_of(numerator, denominator));
}

struct ratio tick_times_denominator(const struct belief *belief)
{
    return scaled_tick(belief, meter_of(belief->signature).denominator, 4);
}

struct ratio tick_over_denominator(const struct belief *belief)
{
    return scaled_tick(belief, 4, meter_of(belief->signature).denominator);
}

struct ratio tick_of_dotted_beat(const struct belief *belief)
{
    const struct meter meter = meter_of(belief->signature);
    const bool is_compound =
        meter.denominator >= 8 &&
        (meter.numerator == 6 || meter.numerator == 9 || meter.numerator == 12);

    return scaled_tick(belief, is_compound ? meter.denominator : 12, 12);
}

struct ratio tick_of_rounded_qpm(const struct belief *belief)
{
    return ratio_of(60, ratio_round(quarters_per_minute(belief->us_per_quarter)) *
                            belief->ticks_per_quarter);
}

struct ratio tick_of_floored_qpm(const struct belief *belief)
{
    return ratio_of(60, ratio_floor(quarters_per_minute(belief->us_per_quarter)) *
                            belief->ticks_per_quarter);
}

struct ratio tick_of_whole_microseconds(const struct belief *belief)
{
    return ratio_of(belief->us_per_quarter / belief->ticks_per_quarter, MICROSECONDS_PER_SECOND);
}

struct ratio tick_44100_at_48000(const struct belief *belief)
{
    return scaled_tick(belief, 441, 480);
}

struct ratio tick_48000_at_44100(const struct belief *belief)
{
    return scaled_tick(belief, 480, 441);
}

static struct ratio gap_seconds_at(const struct gap *gap, uint32_t us_per_quarter)
{
    struct belief belief = gap->belief;

    belief.us_per_quarter = us_per_quarter;
    return ratio_multiply(gap->ticks, belief_seconds_per_tick(&belief));
}

static struct ratio gap_seconds(const struct gap *gap)
{
    return gap_seconds_at(gap, gap->belief.us_per_quarter);
}

struct ratio gap_by_tempo_at_end(struct ratio seconds, const struct gap *gap)
{
    return ratio_add(seconds, gap_seconds_at(gap, gap->us_per_quarter_at_end));
}

struct ratio gap_by_tempo_before(struct ratio seconds, const struct gap *gap)
{
    return ratio_add(seconds, gap_seconds_at(gap, gap->us_per_quarter_before));
}

struct ratio gap_floored_to_ms(struct ratio seconds, const struct gap *gap)
{
    return ratio_add(seconds, ratio_of(ratio_floor(ratio_times(gap_seconds(gap), 1000)), 1000));
}

struct ratio gap_rounded_to_ms(struct ratio seconds, const struct gap *gap)
{
    return ratio_add(seconds, ratio_of(ratio_round(ratio_times(gap_seconds(gap), 1000)), 1000));
}

/* Here the rounding is the mistake, so the sum does pass through floating point. */
struct ratio gap_added_to_float(struct ratio seconds, const struct gap *gap)
{
    const float sum = (float)(ratio_approximate(seconds) + ratio_approximate(gap_seconds(gap)));
    int exponent;
    const int128 mantissa = (int32_t)(frexpf(sum, &exponent) * (float)(1 << FLT_MANT_DIG));

    exponent -= FLT_MANT_DIG;
    return exponent >= 0 ? ratio_whole(mantissa << exponent)
                         : ratio_of(mantissa, (int128)1 << MIN(-exponent, 120));
}

struct meter meter_over_four(struct signature signature)
{
    return (struct meter){signature.numerator, 4};
}

struct meter meter_over_power(struct signature signature)
{
    return (struct meter){signature.numerator, MAX(1, signature.denominator_power)};
}

struct meter meter_over_square(struct signature signature)
{
    const uint8_t power = meter_over_power(signature).denominator;

    return (struct meter){signature.numerator, (uint8_t)(power * power)};
}
