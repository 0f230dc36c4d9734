#include "evidence/attacks.h"

#include <math.h>

#include "base/fourier.h"

#define WINDOW_SECONDS 0.023
#define FRAME_SECONDS 0.003
#define HIGHEST_HZ 8000.0

/* A part of the spectrum that is this many times softer than the loudest sample hardly counts. */
#define LOUDNESS_RANGE 2000.0F

/* Even in a quiet passage, an attack is measured against this much of the strongest. */
#define LEAST_SCALE 0.15F

#define CLEAR_STRENGTH 0.35F

enum {
    FRAMES_PER_REPORT = 512,
    FRAMES_BACK = 3,     /* growth is measured over so many */
    LEADING_FRAMES = 16, /* so that a sound at the very start has an attack too */
    LEVEL_FRAMES = 25,   /* either way: what is usual here, and is no attack */
    SCALE_FRAMES = 256,  /* either way, at least: what is strong here */
    PEAK_FRAMES = 8      /* either way: what a peak must stand above */
};

struct analysis {
    const struct audio *audio;
    struct fourier fourier;
    size_t hop;
    size_t bin_count;
    float *window;
    float *spectra; /* the last FRAMES_BACK + 1, each with a spare bin at either end */
};

static float *spectrum_of(const struct analysis *analysis, size_t frame)
{
    return analysis->spectra + frame % (FRAMES_BACK + 1) * (analysis->bin_count + 2) + 1;
}

static void load_frame(const struct analysis *analysis, size_t frame)
{
    const int64_t size = (int64_t)analysis->fourier.size;
    const int64_t first = ((int64_t)frame - LEADING_FRAMES) * (int64_t)analysis->hop - size / 2;
    const int64_t end = MIN(size, (int64_t)analysis->audio->samples.count - first);

    memset(analysis->fourier.samples, 0, (size_t)size * sizeof(float));
    for (int64_t i = MAX(0, -first); i < end; i++)
        analysis->fourier.samples[i] =
            analysis->audio->samples.items[first + i] * analysis->window[i];
}

/* A bin is measured against its neighbours too, so that vibrato is no attack. */
static float flux_at(const struct analysis *analysis, size_t frame)
{
    float *now = spectrum_of(analysis, frame);
    const float *before = spectrum_of(analysis, frame + 1);
    float flux = 0;

    load_frame(analysis, frame);
    fourier_forward(&analysis->fourier);
    for (size_t i = 0; i < analysis->bin_count; i++) {
        const struct bin bin = analysis->fourier.bins[i + 1];
        const float *near = before + i;
        const float most = MAX(near[0], MAX(near[-1], near[1]));

        now[i] = logf(1 + bin.real * bin.real + bin.imaginary * bin.imaginary);
        flux += MAX(now[i] - most, 0);
    }
    return flux;
}

static float loudest_of(const float *values, size_t count)
{
    float loudest = 0;

    for (size_t i = 0; i < count; i++)
        loudest = MAX(loudest, fabsf(values[i]));
    return loudest;
}

static void subtract_level(const float *flux, float *strengths, size_t count)
{
    double sum = 0;

    for (size_t i = 0; i < count + LEVEL_FRAMES; i++) {
        sum += i < count ? flux[i] : 0;
        sum -= i > 2 * LEVEL_FRAMES ? flux[i - 2 * LEVEL_FRAMES - 1] : 0;
        if (i >= LEVEL_FRAMES)
            strengths[i - LEVEL_FRAMES] =
                flux[i - LEVEL_FRAMES] - (float)(sum / (2 * LEVEL_FRAMES + 1));
    }
}

static int compare_floats(const void *first, const void *second)
{
    return ORDER_OF(*(const float *)first, *(const float *)second);
}

/* So that a soft passage has as much say as a loud one. `room` is as long as the strengths. Returns
 * the strength that the strongest attack of a second or so usually had. */
static float even_out(float *strengths, float *room, size_t count)
{
    const size_t blocks = (count + SCALE_FRAMES - 1) / SCALE_FRAMES;

    for (size_t block = 0; block < blocks; block++)
        room[block] = loudest_of(strengths + block * SCALE_FRAMES,
                                 MIN(SCALE_FRAMES, count - block * SCALE_FRAMES));

    const float least = LEAST_SCALE * loudest_of(room, blocks);

    for (size_t i = 0; i < count && least > 0; i++) {
        const size_t block = i / SCALE_FRAMES;
        const size_t first = block - (block > 0);

        strengths[i] /= fmaxf(least, loudest_of(room + first, MIN(block + 2, blocks) - first));
    }
    qsort(room, blocks, sizeof *room, compare_floats);

    /* Silence has no say. */
    size_t quiet = 0;

    while (quiet + 1 < blocks && room[quiet] < least / 3)
        quiet++;
    return room[(quiet + blocks) / 2];
}

/* False if it was stopped. */
static bool analyse(struct attacks *attacks, const struct analysis *analysis, float *flux,
                    const struct progress *progress)
{
    const size_t size = analysis->fourier.size;
    const float loudest =
        loudest_of(analysis->audio->samples.items, analysis->audio->samples.count);

    /* Below this there is only dither. */
    attacks->is_silent = loudest < 3e-4F;
    if (attacks->is_silent)
        return true;
    for (size_t i = 0; i < size; i++)
        analysis->window[i] = (float)(1 - cos(2 * M_PI * (double)i / (double)size)) * 2 *
                              LOUDNESS_RANGE / loudest / (float)size;

    /* Where the audio is cut off, the cut is no attack. */
    for (size_t frame = 0; frame + size / 2 / analysis->hop + 1 < attacks->count; frame++) {
        if (frame % FRAMES_PER_REPORT == 0 && !progress_report(progress, frame, attacks->count))
            return false;
        flux[frame] = flux_at(analysis, frame);
    }
    subtract_level(flux, attacks->strengths, attacks->count);
    attacks->sharpness =
        even_out(attacks->strengths, flux, attacks->count) / (double)analysis->bin_count;
    return true;
}

bool attacks_find(struct attacks *attacks, const struct audio *audio,
                  const struct progress *progress, struct failure *failure)
{
    const double rate = audio->samples_per_second;
    const size_t size = (size_t)1 << lround(log2(WINDOW_SECONDS * rate));
    struct analysis analysis = {
        .audio = audio,
        .hop = (size_t)lround(FRAME_SECONDS * rate),
        .bin_count = MIN(size / 2, (size_t)(HIGHEST_HZ * (double)size / rate)),
    };

    *attacks = (struct attacks){
        .count = audio->samples.count / analysis.hop + LEADING_FRAMES + 1,
        .frame_seconds = (double)analysis.hop / rate,
        .first_seconds = -LEADING_FRAMES * (double)analysis.hop / rate,
        .seconds = (double)audio->samples.count / rate,
        .samples_per_second = audio->samples_per_second,
    };
    if (!fourier_open(&analysis.fourier, size))
        return FAIL_NO_MEMORY(failure);

    float *flux = calloc(attacks->count, sizeof *flux);

    attacks->strengths = calloc(attacks->count, sizeof *attacks->strengths);
    analysis.window = calloc(size, sizeof *analysis.window);
    analysis.spectra =
        calloc((FRAMES_BACK + 1) * (analysis.bin_count + 2), sizeof *analysis.spectra);

    const bool is_found = flux && attacks->strengths && analysis.window && analysis.spectra &&
                          analyse(attacks, &analysis, flux, progress);

    if (!is_found)
        attacks_free(attacks);
    free(flux);
    free(analysis.window);
    free(analysis.spectra);
    fourier_close(&analysis.fourier);
    return is_found || progress_fail(progress, failure);
}

void attacks_free(struct attacks *attacks)
{
    free(attacks->strengths);
    *attacks = (struct attacks){0};
}

bool attacks_is_peak(const struct attacks *attacks, size_t frame)
{
    const float *strengths = attacks->strengths;

    if (strengths[frame] < CLEAR_STRENGTH)
        return false;
    for (size_t i = frame - MIN(frame, PEAK_FRAMES); i <= frame + PEAK_FRAMES && i < attacks->count;
         i++) {
        if (strengths[i] > strengths[frame] || (strengths[i] == strengths[frame] && i < frame))
            return false;
    }
    return true;
}

size_t attacks_next_peak(const struct attacks *attacks, size_t frame)
{
    while (frame < attacks->count && !attacks_is_peak(attacks, frame))
        frame++;
    return frame;
}

double attacks_strength_at(const struct attacks *attacks, double seconds)
{
    const double frame = attacks_frame_of(attacks, seconds);

    if (!(frame >= 0 && frame + 1 < (double)attacks->count))
        return 0;

    const float *near = &attacks->strengths[(size_t)frame];

    return near[0] + (near[1] - near[0]) * (frame - floor(frame));
}
