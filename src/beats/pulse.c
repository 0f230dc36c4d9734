#include "beats/pulse.h"

#include <complex.h>

#include "base/estimate.h"
#include "base/fourier.h"

enum {
    BINS_PER_SECOND = 48,
    MOST_BINS = 1 << 17,
    PEAKS_TRIED = 8,
    BLOCK_ONSETS = 12,
    MOST_PARTS = 4, /* of a pulse, that a block of notes may use */
    WANDER_LAG = 3,
    PARTS_TESTED = 4,
    REFINEMENTS = 5
};

#define SLOWEST_HERTZ 0.9
#define FASTEST_HERTZ 14.0
#define LEAST_SECONDS 6.0

/* A perfect grid is as strong at each multiple of its pulse, so a slower peak wins if it is near.
 */
#define NEAR_STRONGEST 0.8

/* An onset lengthens a pulse's reach if it agrees by more than this. */
#define BREAK_EVEN_FIT 0.45
#define LEAST_FIT 0.58

/* What count x strength^2 reaches by chance, at one of thousands of periods, is about 10. */
#define LEAST_SIGNIFICANCE 13.0
#define MOST_SCATTER 0.022
#define MOST_SHORT_SCATTER 0.013
#define LONG_SECONDS 60.0
#define MOST_WANDER 0.011
#define LEAST_LASTING_STRENGTH 0.25

static double from_nearest_whole(double cycles)
{
    return cycles - floor(cycles + 0.5);
}

static float complex turn(double cycles)
{
    const float angle = (float)(2 * M_PI * from_nearest_whole(cycles));

    return cosf(angle) + __extension__ I * sinf(angle);
}

struct resonance resonance_at(struct onset_span onsets, double period)
{
    float complex sum = 0;
    float weight = 1e-9F;

    for (size_t i = 0; i < onsets.count; i++) {
        sum += onsets.items[i].weight * turn(onsets.items[i].time / period);
        weight += onsets.items[i].weight;
    }
    return (struct resonance){cabsf(sum) / weight, crealf(sum) / weight,
                              cargf(sum) / (2 * M_PI) * period};
}

static double magnitude(struct bin bin)
{
    return sqrtf(bin.real * bin.real + bin.imaginary * bin.imaginary);
}

struct peak {
    double hertz;
    double height;
};

static void offer_peak(struct peak peaks[PEAKS_TRIED], struct peak peak)
{
    for (size_t i = 0; i < PEAKS_TRIED; i++) {
        if (peak.height > peaks[i].height) {
            const struct peak lower = peaks[i];

            peaks[i] = peak;
            peak = lower;
        }
    }
}

static bool find_peaks(struct onset_span onsets, struct peak peaks[PEAKS_TRIED])
{
    size_t size = 1024;

    while (size < MOST_BINS && (double)size < 2 * BINS_PER_SECOND * onset_span_length(onsets))
        size *= 2;

    struct fourier fourier;
    const double hertz_per_bin = (double)BINS_PER_SECOND / (double)size;
    double before = INFINITY;
    double height = INFINITY;

    if (!fourier_open(&fourier, size))
        return false;
    for (size_t i = 0; i < onsets.count; i++) {
        const double place =
            fmod((onsets.items[i].time - onsets.items[0].time) * BINS_PER_SECOND, (double)size);
        const float part = (float)(place - floor(place));

        fourier.samples[(size_t)place] += onsets.items[i].weight * (1 - part);
        fourier.samples[((size_t)place + 1) % size] += onsets.items[i].weight * part;
    }
    fourier_forward(&fourier);
    for (size_t i = (size_t)(SLOWEST_HERTZ / hertz_per_bin);
         (double)i * hertz_per_bin < FASTEST_HERTZ; i++) {
        const double after = magnitude(fourier.bins[i + 1]);

        if (height > before && height >= after)
            offer_peak(peaks, (struct peak){((double)i + (before - after) /
                                                             (2 * (before - 2 * height + after))) *
                                                hertz_per_bin,
                                            height});
        before = height;
        height = after;
    }
    fourier_close(&fourier);
    return true;
}

/* 0 if there is no peak. */
static double choose_period(struct onset_span onsets, struct peak peaks[PEAKS_TRIED])
{
    struct peak strongest = {INFINITY, 0};

    for (size_t i = 0; i < PEAKS_TRIED && peaks[i].height > 0; i++) {
        peaks[i].height = resonance_at(onsets, 1 / peaks[i].hertz).strength;
        strongest = peaks[i].height > strongest.height ? peaks[i] : strongest;
    }

    double hertz = strongest.hertz;

    for (size_t i = 0; i < PEAKS_TRIED && peaks[i].height > 0; i++) {
        const double slip = remainder(strongest.hertz, peaks[i].hertz) * onset_span_length(onsets);

        if (peaks[i].height >= NEAR_STRONGEST * strongest.height && fabs(slip) < 0.5)
            hertz = fmin(hertz, peaks[i].hertz);
    }
    return 1 / hertz;
}

/* Least squares through the onsets that are near a pulse. */
static void refine(struct pulse *pulse)
{
    for (int round = 0; round < REFINEMENTS; round++) {
        struct line_fit fit = {0};

        for (size_t i = 0; i < pulse->onsets.count; i++) {
            const double time = pulse->onsets.items[i].time;
            const double pulses = (time - pulse->origin) / pulse->period;

            if (fabs(from_nearest_whole(pulses)) < 0.2)
                line_fit_add(&fit, floor(pulses + 0.5), time);
        }
        if (fit.sum_xx <= 0)
            return;
        pulse->period = line_fit_slope(&fit);
        pulse->origin = line_fit_at(&fit, 0);
    }
}

/* Leaves in `misses`, for each onset, how far it is from the part of the pulse that its block keeps
 * best, and in `fits` the same as a cosine. */
static void compare_block(const struct pulse *pulse, struct onset_span block, float *fits,
                          double *misses)
{
    float cosines[MOST_PARTS][BLOCK_ONSETS];
    float sums[MOST_PARTS] = {0};
    size_t best = 0;

    for (size_t i = 0; i < block.count; i++) {
        const float once = crealf(turn((block.items[i].time - pulse->origin) / pulse->period));

        cosines[0][i] = once;
        cosines[1][i] = 2 * once * once - 1;
        for (size_t part = 2; part < MOST_PARTS; part++)
            cosines[part][i] = 2 * once * cosines[part - 1][i] - cosines[part - 2][i];
        for (size_t part = 0; part < MOST_PARTS; part++)
            sums[part] += cosines[part][i];
    }
    for (size_t part = 1; part < MOST_PARTS; part++)
        best = sums[part] > sums[best] + 1 ? part : best;
    for (size_t i = 0; i < block.count; i++) {
        const double period = pulse->period / (double)(best + 1);

        fits[i] = cosines[best][i];
        misses[i] =
            fabs(from_nearest_whole((block.items[i].time - pulse->origin) / period)) * period;
    }
}

/* Narrows the pulse to the run of `onsets` that keeps it best. */
static void find_reach(struct pulse *pulse, struct onset_span onsets, float *fits, double *misses)
{
    double best = 0;
    double sum = 0;

    for (size_t i = 0; i < onsets.count; i += BLOCK_ONSETS)
        compare_block(pulse,
                      (struct onset_span){onsets.items + i, MIN(BLOCK_ONSETS, onsets.count - i)},
                      fits + i, misses + i);
    pulse->onsets = (struct onset_span){onsets.items, 0};
    for (size_t i = 0, start = 0; i < onsets.count; i++) {
        if (sum <= 0) {
            start = i;
            sum = 0;
        }
        sum += fits[i] - BREAK_EVEN_FIT;
        if (sum > best) {
            best = sum;
            pulse->onsets = (struct onset_span){onsets.items + start, i + 1 - start};
        }
    }
    misses += pulse->onsets.items - onsets.items;
    qsort(misses, pulse->onsets.count, sizeof *misses, compare_doubles);
    pulse->fit = BREAK_EVEN_FIT + best / (double)MAX(pulse->onsets.count, 1);
    pulse->scatter = misses[pulse->onsets.count / 2];
}

/* A shaky hand misses each pulse anew, while rubato is late or early for many notes on end. This is
 * how much of their miss the onsets share with those a little later. */
static double wander(const struct pulse *pulse)
{
    double before[WANDER_LAG] = {0};
    double products = 0;
    size_t count = 0;

    for (size_t i = 0; i < pulse->onsets.count; i++) {
        const double miss =
            from_nearest_whole((pulse->onsets.items[i].time - pulse->origin) / pulse->period);

        if (fabs(miss) < 0.24) {
            products += miss * before[count % WANDER_LAG];
            before[count++ % WANDER_LAG] = miss;
        }
    }
    return pulse->period * sqrt(fmax(products, 0) / (double)MAX(count, 1));
}

/* Fast notes with jitter fit badly, but only a machine keeps them in step for a whole song. */
static bool holds_throughout(const struct pulse *pulse)
{
    for (size_t part = 0; part < PARTS_TESTED; part++) {
        const size_t first = pulse->onsets.count * part / PARTS_TESTED;
        const size_t count = pulse->onsets.count / PARTS_TESTED;
        const struct resonance resonance =
            resonance_at((struct onset_span){pulse->onsets.items + first, count}, pulse->period);

        if (resonance.strength < LEAST_LASTING_STRENGTH ||
            (double)count * resonance.strength * resonance.strength < LEAST_SIGNIFICANCE ||
            fabs(from_nearest_whole((resonance.origin - pulse->origin) / pulse->period)) > 0.1)
            return false;
    }
    return true;
}

static bool is_steady(const struct pulse *pulse)
{
    const double strength = resonance_at(pulse->onsets, pulse->period).strength;

    return pulse->onsets.count >= LEAST_ONSETS &&
           onset_span_length(pulse->onsets) >= LEAST_SECONDS && pulse->fit >= LEAST_FIT &&
           pulse->scatter <= (onset_span_length(pulse->onsets) < LONG_SECONDS ? MOST_SHORT_SCATTER
                                                                              : MOST_SCATTER) &&
           wander(pulse) <= MOST_WANDER &&
           (double)pulse->onsets.count * strength * strength >= LEAST_SIGNIFICANCE;
}

static bool follow_pulse(struct pulse *pulse, struct onset_span onsets, float *fits, double *misses)
{
    const struct resonance resonance = resonance_at(onsets, pulse->period);
    const struct pulse whole = {onsets, pulse->period, resonance.origin, resonance.strength,
                                MOST_SCATTER};

    pulse->origin = resonance.origin;
    for (int round = 0; round < 2; round++) {
        find_reach(pulse, onsets, fits, misses);
        refine(pulse);
    }
    if (is_steady(pulse) && 10 * pulse->onsets.count >= 9 * onsets.count)
        return true;
    if (!holds_throughout(&whole))
        return is_steady(pulse);
    *pulse = whole;
    refine(pulse);
    return true;
}

static bool find_strongest(struct pulse_list *list, struct onset_span onsets, struct pulse *pulse)
{
    struct peak peaks[PEAKS_TRIED] = {{0}};
    float *fits = calloc(onsets.count, sizeof *fits);
    double *misses = calloc(onsets.count, sizeof *misses);
    const bool has_peaks = fits && misses && find_peaks(onsets, peaks);

    list->is_out_of_memory |= !has_peaks;
    *pulse = (struct pulse){.period = has_peaks ? choose_period(onsets, peaks) : 0};

    const bool is_found = pulse->period > 0 && follow_pulse(pulse, onsets, fits, misses);

    free(fits);
    free(misses);
    return is_found;
}

static int compare_pulses(const void *first, const void *second)
{
    return ORDER_OF(((const struct pulse *)first)->onsets.items,
                    ((const struct pulse *)second)->onsets.items);
}

static double agreement(const struct pulse *pulse, const struct onset *onset)
{
    const double once = crealf(turn((onset->time - pulse->origin) / pulse->period));

    return fmax(once, 0.7 * (2 * once * once - 1));
}

/* A reach is found a block at a time, so where two meet it may have taken notes of the other. */
static void settle_seam(struct pulse *first, struct pulse *second)
{
    const struct onset *first_end = first->onsets.items + first->onsets.count;
    const struct onset *second_end = second->onsets.items + second->onsets.count;
    const struct onset *seam = first_end - MIN(first->onsets.count / 3, LEAST_ONSETS);
    const struct onset *last = second->onsets.items + MIN(second->onsets.count / 3, LEAST_ONSETS);
    double best = 0;
    double lead = 0;

    if (second->onsets.items - first_end >= LEAST_ONSETS)
        return;
    for (const struct onset *onset = seam; onset < last; onset++) {
        lead += agreement(first, onset) - agreement(second, onset);
        if (lead > best + 0.01) {
            best = lead;
            seam = onset + 1;
        }
    }
    first->onsets.count = (size_t)(seam - first->onsets.items);
    second->onsets = (struct onset_span){seam, (size_t)(second_end - seam)};
    refine(first);
    refine(second);
}

/* What the strongest leaves on either side may have pulses of its own. */
struct pulse_list pulses_find(struct onset_span onsets)
{
    struct onset_span left[2 * MOST_PULSES + 1] = {onsets};
    struct pulse_list list = {0};

    for (size_t next = 0, count = 1; next < count && list.count < MOST_PULSES; next++) {
        const struct onset_span span = left[next];
        struct pulse *pulse = &list.items[list.count];

        if (span.count < LEAST_ONSETS || !find_strongest(&list, span, pulse))
            continue;

        const size_t before = (size_t)(pulse->onsets.items - span.items);

        left[count++] = (struct onset_span){span.items, before};
        left[count++] = (struct onset_span){pulse->onsets.items + pulse->onsets.count,
                                            span.count - before - pulse->onsets.count};
        list.count++;
    }
    qsort(list.items, list.count, sizeof *list.items, compare_pulses);
    for (size_t i = 1; i < list.count; i++)
        settle_seam(&list.items[i - 1], &list.items[i]);
    return list;
}
