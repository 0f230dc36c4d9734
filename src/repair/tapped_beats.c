#include "repair/tapped_beats.h"

#include <math.h>

/* Of a beat: how far a tap may be from the one that it is meant for. */
#define NEAR_BEATS 0.25

enum {
    QUARTER_POWER = 2,
    TAPS_PER_STRAY = 10
};

/* Bars of one kind, from a tap on. Taps are counted from 0, and go on past the last. */
struct passage {
    double tap;
    struct signature signature;
    double quarters_per_tap;
};

struct tapping {
    const struct tap_list *taps;
    const struct song *song;
    ARRAY(struct passage) passages;
    bool is_out_of_memory;
};

static double bar_quarters(struct signature signature)
{
    return ratio_approximate(signature_bar_quarters(signature));
}

/* A dotted quarter in 6/8, and a half in 2/2. */
static double felt_quarters(struct signature signature)
{
    return signature_of(signature.numerator, signature.denominator_power).clocks_per_click /
           (double)CLOCKS_PER_QUARTER;
}

/* Whether it may be counted in threes, as 3/8 and 6/4 are besides 6/8. */
static bool may_be_dotted(struct signature signature)
{
    return signature.numerator % 3 == 0 &&
           (signature.numerator > 3 || signature.denominator_power > QUARTER_POWER);
}

static struct position position_at(const struct song *song, double seconds)
{
    return position_at_seconds(
        &song->time, ratio_of(llround(seconds * MICROSECONDS_PER_SECOND), MICROSECONDS_PER_SECOND));
}

/* Halfway to the next tap, since a tap may come a little before its bar line. */
static struct position position_after(const struct tapping *tapping, size_t tap)
{
    const struct tap *taps = tapping->taps->items;

    return position_at(tapping->song,
                       (taps[tap].seconds + taps[MIN(tap + 1, tapping->taps->count - 1)].seconds) /
                           2);
}

static size_t next_downbeat(const struct tap_list *taps, size_t from)
{
    while (from < taps->count && !taps->items[from].is_downbeat)
        from++;
    return from;
}

static void add_passage(struct tapping *tapping, struct passage passage)
{
    tapping->is_out_of_memory |= !ARRAY_PUSH(&tapping->passages, passage);
}

/* The file's signature stays where the taps count its beats. Otherwise each is a quarter. */
static void count_bars(struct tapping *tapping, size_t downbeat)
{
    for (size_t next; (next = next_downbeat(tapping->taps, downbeat + 1)) < tapping->taps->count;
         downbeat = next) {
        const size_t count = next - downbeat;
        const struct signature stated = position_after(tapping, downbeat).signature;
        const bool fits = count == stated.numerator ||
                          (may_be_dotted(stated) && 3 * count == stated.numerator) ||
                          (double)count * felt_quarters(stated) == bar_quarters(stated);
        const struct signature signature =
            fits ? stated : signature_of((uint8_t)MIN(count, UINT8_MAX), QUARTER_POWER);

        add_passage(tapping, (struct passage){(double)downbeat, signature,
                                              fits ? bar_quarters(stated) / (double)count : 1});
    }
}

static bool taps_follow_file(const struct tapping *tapping, double quarters_per_tap)
{
    size_t strays = 0;

    for (size_t i = 1; i < tapping->taps->count; i++) {
        const struct ratio quarters =
            ratio_subtract(position_at(tapping->song, tapping->taps->items[i].seconds).quarter,
                           position_at(tapping->song, tapping->taps->items->seconds).quarter);

        strays += fabs(ratio_approximate(quarters) / quarters_per_tap - (double)i) > NEAR_BEATS;
    }
    return strays * TAPS_PER_STRAY < tapping->taps->count;
}

/* Taps are felt beats, unless they keep to the file's own quarters, or its written or dotted beats.
 * Then this gives their length, and otherwise 0. */
static double steady_quarters_per_tap(const struct tapping *tapping, struct signature signature)
{
    const double written = ratio_approximate(signature_beat_quarters(signature));

    if (taps_follow_file(tapping, 1))
        return 1;
    if (taps_follow_file(tapping, written))
        return written;

    /* In 6/8 that is the felt beat, which a later meter may not share. */
    return may_be_dotted(signature) && felt_quarters(signature) != 3 * written &&
                   taps_follow_file(tapping, 3 * written)
               ? 3 * written
               : 0;
}

static double tap_at(const struct tap_list *taps, double seconds)
{
    size_t next = 1;

    while (next + 1 < taps->count && taps->items[next].seconds < seconds)
        next++;
    return (double)next - (taps->items[next].seconds - seconds) /
                              (taps->items[next].seconds - taps->items[next - 1].seconds);
}

/* Each change of meter goes to the new bar line that is nearest in time, or to the nearest beat if
 * it cut a bar short before. */
static double tap_of_change(const struct tapping *tapping, const struct meter_change *change)
{
    const struct passage *last = ARRAY_LAST(&tapping->passages);
    const struct ratio old_bars = ratio_divide(ratio_subtract(change->quarter, change[-1].quarter),
                                               signature_bar_quarters(change[-1].signature));
    const double step =
        ratio_is_whole(old_bars) ? bar_quarters(last->signature) / last->quarters_per_tap : 1;
    const double tap =
        tap_at(tapping->taps, ratio_approximate(song_seconds(tapping->song, change->tick)));

    return last->tap + fmax(1, round((tap - last->tap) / step)) * step;
}

/* Bars of one beat to the end are how some programs write music that has no bars. */
static struct signature stated_signature(const struct meter_map *meter, size_t index)
{
    const struct signature signature = meter->changes.items[index].signature;

    return signature.numerator == 1 && index + 1 == meter->changes.count ? DEFAULT_SIGNATURE
                                                                         : signature;
}

static size_t change_after(const struct tapping *tapping, size_t tap)
{
    const struct position position = position_after(tapping, tap);

    return ARRAY_COUNT_BEFORE(&tapping->song->time.meter.changes,
                              position_next_tick(&position) + 1);
}

/* Past the last tap its tempo holds, and so a tap there is as long as that one. */
static void keep_later_signatures(struct tapping *tapping, size_t first, double steady)
{
    const struct meter_map *meter = &tapping->song->time.meter;

    for (size_t i = first; i < meter->changes.count && !tapping->is_out_of_memory; i++) {
        struct passage passage = {tap_of_change(tapping, &meter->changes.items[i]),
                                  stated_signature(meter, i),
                                  ARRAY_LAST(&tapping->passages)->quarters_per_tap};

        if (steady == 0 && passage.tap + 1 < (double)tapping->taps->count)
            passage.quarters_per_tap = felt_quarters(passage.signature);
        add_passage(tapping, passage);
    }
}

static void keep_signatures(struct tapping *tapping, size_t downbeat)
{
    const size_t next = change_after(tapping, downbeat);
    const struct signature signature = stated_signature(&tapping->song->time.meter, next - 1);
    const double steady = steady_quarters_per_tap(tapping, signature);

    add_passage(tapping, (struct passage){(double)downbeat, signature,
                                          steady > 0 ? steady : felt_quarters(signature)});
    keep_later_signatures(tapping, next, steady);
}

static void pin_taps(struct beat_maps *maps, const struct tapping *tapping)
{
    const struct tap *taps = tapping->taps->items;
    const struct passage *passage = tapping->passages.items;
    const struct entrance entrance = {
        taps->seconds, 60 * passage->quarters_per_tap / (taps[1].seconds - taps->seconds),
        passage->tap * passage->quarters_per_tap, passage->signature};
    double quarter = beat_maps_enter(maps, entrance) + entrance.quarters_to_bar_line;

    for (size_t i = 1; passage <= ARRAY_LAST(&tapping->passages); passage++) {
        const double end_tap = passage < ARRAY_LAST(&tapping->passages) ? passage[1].tap : INFINITY;

        beat_maps_set_signature(maps, quarter, passage->signature);
        for (; i < tapping->taps->count && (double)i < end_tap; i++)
            beat_maps_pin(
                maps, (struct pin){quarter + ((double)i - passage->tap) * passage->quarters_per_tap,
                                   taps[i].seconds, 0});
        quarter += (end_tap - passage->tap) * passage->quarters_per_tap;
    }
}

void tapped_beats_plan(struct beat_maps *maps, const struct tap_list *taps, const struct song *song)
{
    struct tapping tapping = {.taps = taps, .song = song};
    const size_t downbeat = next_downbeat(taps, 0) % taps->count;

    if (taps->items[downbeat].is_downbeat)
        count_bars(&tapping, downbeat);
    if (tapping.passages.count == 0)
        keep_signatures(&tapping, downbeat);
    else
        keep_later_signatures(&tapping, change_after(&tapping, taps->count - 1), 0);
    maps->is_out_of_memory |= tapping.is_out_of_memory;
    if (tapping.passages.items) {
        pin_taps(maps, &tapping);
        maps->quarters_per_tap = tapping.passages.items->quarters_per_tap;
    }
    ARRAY_FREE(&tapping.passages);
}
