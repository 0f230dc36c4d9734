#include "player/mistakes.h"

#include <float.h>
#include <math.h>

#include "player/track_spot.h"

enum {
    US_PER_QUARTER_AT_100_QPM = 600000,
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

static uint32_t tempo_or(const struct map_event *event, uint32_t fallback_us)
{
    return event ? event->us_per_quarter : fallback_us;
}

static struct signature signature_or_default(const struct map_event *event)
{
    return event ? event->signature : DEFAULT_SIGNATURE;
}

uint32_t first_stored_tempo(const struct song *song)
{
    return tempo_or(outermost(song, MAP_TEMPO, false), DEFAULT_US_PER_QUARTER);
}

uint32_t last_stored_tempo(const struct song *song)
{
    return tempo_or(outermost(song, MAP_TEMPO, true), DEFAULT_US_PER_QUARTER);
}

/* Track after track, so it need not be the last in time. */
uint32_t last_tempo_in_file(const struct song *song)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];
    const struct map_event *last = NULL;

    for (size_t i = 0; i < tempos->count; i++) {
        const struct map_event *event = &tempos->items[i];

        if (map_event_is_usable(event, MAP_TEMPO) && (!last || event->offset > last->offset))
            last = event;
    }
    return tempo_or(last, DEFAULT_US_PER_QUARTER);
}

uint32_t tempo_of_100_qpm(const struct song *song)
{
    (void)song;
    return US_PER_QUARTER_AT_100_QPM;
}

uint32_t tempo_of_125_qpm(const struct song *song)
{
    (void)song;
    return US_PER_QUARTER_AT_125_QPM;
}

/* The event of a kind that wins at tick 0 of the first track; NULL if there is none. */
static const struct map_event *opening_event(const struct song *song, enum map_kind kind)
{
    const struct map_event_list *events = &song->time.stored[kind];

    for (size_t i = ARRAY_COUNT_BEFORE(events, 1); i-- > 0;) {
        if (reads_first_track(song, &events->items[i]) &&
            map_event_is_usable(&events->items[i], kind))
            return &events->items[i];
    }
    return NULL;
}

uint32_t opening_tempo_or_125_qpm(const struct song *song)
{
    return tempo_or(opening_event(song, MAP_TEMPO), US_PER_QUARTER_AT_125_QPM);
}

uint32_t click_as_division(const struct song *song)
{
    const struct map_event *signature = opening_event(song, MAP_SIGNATURE);
    const uint8_t click = signature ? signature->signature.clocks_per_click : 0;

    return click != 0 ? click : TICKS_PER_QUARTER_WITHOUT_CLICK;
}

uint32_t division_in_whole_clocks(const struct song *song)
{
    const uint32_t ticks_per_quarter = song->time.tempo.division.ticks_per_quarter;

    return CLOCKS_PER_QUARTER * MAX(1, ticks_per_quarter / CLOCKS_PER_QUARTER);
}

uint32_t division_raised_to_whole_clocks(const struct song *song)
{
    const uint32_t ticks_per_quarter = song->time.tempo.division.ticks_per_quarter;

    return (ticks_per_quarter + CLOCKS_PER_QUARTER - 1) / CLOCKS_PER_QUARTER * CLOCKS_PER_QUARTER;
}

uint32_t raw_division(const struct song *song)
{
    return song->layout.division;
}

uint64_t end_of_last_note(const struct song *song)
{
    return song->last_note_end_tick;
}

/* 0 without one. */
static uint64_t last_channel_tick(const struct track *track)
{
    for (size_t block = track_checkpoint_count(track) + 1; block-- > 0;) {
        struct track_reader reader = track_block_start(track, block);
        struct event event;
        bool is_found = false;
        uint64_t tick = 0;

        for (size_t i = 0; i < TRACK_CHECKPOINT_EVENTS && track_read(track, &reader, &event); i++) {
            tick = event_is_channel(&event) ? event.tick : tick;
            is_found |= event_is_channel(&event);
        }
        if (is_found)
            return tick;
    }
    return 0;
}

uint64_t tick_of_last_channel_event(const struct song *song)
{
    uint64_t tick = 0;

    for (size_t i = 0; i < song->track_count; i++) {
        if (song->tracks[i].channels != 0 && song->tracks[i].end_tick > tick) {
            const uint64_t last = last_channel_tick(&song->tracks[i]);

            tick = MAX(tick, last);
        }
    }
    return tick;
}

struct signature first_stored_signature(const struct song *song)
{
    return signature_or_default(outermost(song, MAP_SIGNATURE, false));
}

struct signature last_stored_signature(const struct song *song)
{
    return signature_or_default(outermost(song, MAP_SIGNATURE, true));
}

bool reads_nothing(const struct song *song, const struct map_event *event)
{
    (void)song;
    (void)event;
    return false;
}

bool reads_first_track(const struct song *song, const struct map_event *event)
{
    return event->offset < song->tracks[0].end_offset;
}

bool reads_after_tick_0(const struct song *song, const struct map_event *event)
{
    (void)song;
    return event->tick > 0;
}

bool reads_first_of_a_tick(const struct song *song, const struct map_event *event)
{
    const struct map_event_list *tempos = &song->time.stored[MAP_TEMPO];

    for (size_t i = ARRAY_COUNT_BEFORE(tempos, event->tick);
         i < tempos->count && tempos->items[i].tick == event->tick; i++) {
        if (map_event_is_usable(&tempos->items[i], MAP_TEMPO))
            return tempos->items[i].offset == event->offset;
    }
    return true;
}

static struct ratio scaled_tick(const struct timing *timing, int numerator, int denominator)
{
    return ratio_multiply(right_seconds_per_tick(timing), ratio_of(numerator, denominator));
}

struct ratio tick_times_denominator(const struct timing *timing)
{
    return scaled_tick(timing, meter_of(timing->signature).denominator, 4);
}

struct ratio tick_over_denominator(const struct timing *timing)
{
    return scaled_tick(timing, 4, meter_of(timing->signature).denominator);
}

static bool is_compound(struct meter meter)
{
    return meter.denominator >= 8 &&
           (meter.numerator == 6 || meter.numerator == 9 || meter.numerator == 12);
}

struct ratio tick_of_dotted_beat(const struct timing *timing)
{
    const struct meter meter = meter_of(timing->signature);

    return scaled_tick(timing, is_compound(meter) ? meter.denominator : 12, 12);
}

/* The timing has the header's 16 bits for its division. */
struct ratio tick_of_signed_division(const struct timing *timing)
{
    return ratio_of(-(int128)timing->us_per_quarter,
                    (int128)(0x10000 - timing->ticks_per_quarter) * MICROSECONDS_PER_SECOND);
}

struct ratio tick_at_29_frames(const struct timing *timing)
{
    return timing->is_drop_frame ? scaled_tick(timing, 30000, 29 * 1001)
                                 : right_seconds_per_tick(timing);
}

struct ratio tick_of_rounded_qpm(const struct timing *timing)
{
    return ratio_of(60, ratio_round(quarters_per_minute(timing->us_per_quarter)) *
                            timing->ticks_per_quarter);
}

struct ratio tick_of_floored_qpm(const struct timing *timing)
{
    return ratio_of(60, ratio_floor(quarters_per_minute(timing->us_per_quarter)) *
                            timing->ticks_per_quarter);
}

struct ratio tick_of_whole_microseconds(const struct timing *timing)
{
    return ratio_of(timing->us_per_quarter / timing->ticks_per_quarter, MICROSECONDS_PER_SECOND);
}

struct ratio tick_in_1024ths_of_ms(const struct timing *timing)
{
    const int128 steps_per_second = (int128)1024 * 1000;

    return ratio_of(ratio_round(ratio_times(right_seconds_per_tick(timing), steps_per_second)),
                    steps_per_second);
}

struct ratio tick_in_24ths_of_us(const struct timing *timing)
{
    return ratio_of((uint64_t)timing->us_per_quarter * 24 / timing->ticks_per_quarter,
                    (int128)24 * MICROSECONDS_PER_SECOND);
}

struct ratio tick_44100_at_48000(const struct timing *timing)
{
    return scaled_tick(timing, 441, 480);
}

struct ratio tick_48000_at_44100(const struct timing *timing)
{
    return scaled_tick(timing, 480, 441);
}

/* `halves` is what is added to each gap before it is floored. A song has millions of gaps, so
 * nearly all are worked out in 64 bits. */
static struct ratio add_whole_steps(struct ratio seconds, const uint64_t *ticks, size_t count,
                                    struct ratio seconds_per_tick, unsigned steps_per_second,
                                    unsigned halves)
{
    const struct ratio steps_per_tick = ratio_times(seconds_per_tick, steps_per_second);
    const bool is_small = steps_per_tick.numerator >= 0 && steps_per_tick.numerator >> 35 == 0 &&
                          steps_per_tick.denominator >> 62 == 0 &&
                          (ticks[count] - ticks[0]) >> 28 == 0;
    const uint64_t numerator = (uint64_t)steps_per_tick.numerator;
    const uint64_t denominator = (uint64_t)steps_per_tick.denominator;
    int128 steps = 0;

    for (size_t i = 0; is_small && i < count; i++)
        steps += ((ticks[i + 1] - ticks[i]) * numerator + halves * denominator / 2) / denominator;
    for (size_t i = 0; !is_small && i < count; i++)
        steps += ratio_floor(
            ratio_add(ratio_times(steps_per_tick, ticks[i + 1] - ticks[i]), ratio_of(halves, 2)));
    return ratio_add(seconds, ratio_of(steps, steps_per_second));
}

struct ratio gaps_floored_to_ms(struct ratio seconds, const uint64_t *ticks, size_t count,
                                struct ratio seconds_per_tick)
{
    return add_whole_steps(seconds, ticks, count, seconds_per_tick, 1000, 0);
}

struct ratio gaps_rounded_to_ms(struct ratio seconds, const uint64_t *ticks, size_t count,
                                struct ratio seconds_per_tick)
{
    return add_whole_steps(seconds, ticks, count, seconds_per_tick, 1000, 1);
}

struct ratio gaps_floored_to_256ths_of_ms(struct ratio seconds, const uint64_t *ticks, size_t count,
                                          struct ratio seconds_per_tick)
{
    return add_whole_steps(seconds, ticks, count, seconds_per_tick, 256 * 1000, 0);
}

/* Here the rounding is the mistake, so the sum does pass through floating point. */
struct ratio gaps_added_to_float(struct ratio seconds, const uint64_t *ticks, size_t count,
                                 struct ratio seconds_per_tick)
{
    const double numerator = (double)seconds_per_tick.numerator;
    const double denominator = (double)seconds_per_tick.denominator;
    float sum = (float)ratio_approximate(seconds);
    int exponent;

    for (size_t i = 0; i < count; i++)
        sum = (float)(sum + (double)(int64_t)(ticks[i + 1] - ticks[i]) * numerator / denominator);

    const int128 mantissa = (int32_t)(frexpf(sum, &exponent) * (float)(1 << FLT_MANT_DIG));

    exponent -= FLT_MANT_DIG;
    return exponent >= 0 ? ratio_whole(mantissa * ((int128)1 << exponent))
                         : ratio_of(mantissa, (int128)1 << MIN(-exponent, 120));
}

struct meter meter_over_four(struct signature signature)
{
    return (struct meter){signature.numerator, 4, false};
}

struct meter meter_over_power(struct signature signature)
{
    return (struct meter){signature.numerator, MAX(1, signature.denominator_power), false};
}

struct meter meter_over_square(struct signature signature)
{
    const uint8_t power = meter_over_power(signature).denominator;

    return (struct meter){signature.numerator, (uint8_t)(power * power), false};
}

struct meter meter_of_dotted_beats(struct signature signature)
{
    struct meter meter = meter_of(signature);

    meter.has_dotted_beats = is_compound(meter);
    return meter;
}
