#include "evidence/overlay.h"

#include <math.h>

enum {
    ATTACK_FRAMES = 4,   /* either way: how far the attack of one note spreads */
    SLICE_FRAMES = 32,   /* the notes of a slice are followed together */
    REACH_FRAMES = 400,  /* either way: how far the drift is followed */
    AROUND_FRAMES = 700, /* either way: what says whether the notes are lost there */
    LEAST_PEAKS_LOST = 4,
    PATH_WIDTH = 2 * REACH_FRAMES + 1
};

/* For each frame that the path moves aside, in the strength of one clear attack. */
#define COST_OF_BENDING 0.07F

#define SURE_STRENGTH 0.6F
#define LOST_SCORE 0.12

bool overlay_open(struct overlay *overlay, const struct attacks *attacks, double longest_seconds,
                  struct failure *failure)
{
    const size_t needed =
        attacks->count + (size_t)(longest_seconds / attacks->frame_seconds) + 2 * ATTACK_FRAMES;
    size_t size = 1024;

    while (size < needed)
        size *= 2;
    *overlay = (struct overlay){.attacks = attacks, .pattern_count = size - attacks->count};
    if (!fourier_open(&overlay->fourier, size))
        return FAIL_NO_MEMORY(failure);
    overlay->heard = calloc(size / 2 + 1, sizeof *overlay->heard);
    overlay->pattern = calloc(overlay->pattern_count, sizeof *overlay->pattern);
    if (!overlay->heard || !overlay->pattern) {
        overlay_close(overlay);
        return FAIL_NO_MEMORY(failure);
    }
    for (size_t i = 0; i < attacks->count; i++) {
        overlay->fourier.samples[i] = attacks->strengths[i];
        overlay->heard_norm += attacks->strengths[i] * attacks->strengths[i];
    }
    overlay->heard_norm = sqrt(overlay->heard_norm);
    fourier_forward(&overlay->fourier);
    memcpy(overlay->heard, overlay->fourier.bins, (size / 2 + 1) * sizeof *overlay->heard);
    return true;
}

void overlay_close(struct overlay *overlay)
{
    fourier_close(&overlay->fourier);
    free(overlay->heard);
    free(overlay->pattern);
    *overlay = (struct overlay){0};
}

/* Where a time lies in the pattern, which leaves room for an attack at 0. */
static double pattern_frame(const struct overlay *overlay, double seconds)
{
    return seconds / overlay->attacks->frame_seconds + ATTACK_FRAMES;
}

static bool is_in_pattern(const struct overlay *overlay, double frame)
{
    return frame >= ATTACK_FRAMES && frame + ATTACK_FRAMES + 1 < (double)overlay->pattern_count;
}

/* A chord is hardly a stronger attack than its loudest note. Returns the share that has room. */
static double lay_pattern(struct overlay *overlay, struct expected_notes notes)
{
    size_t laid = 0;

    memset(overlay->pattern, 0, overlay->pattern_count * sizeof *overlay->pattern);
    for (size_t i = 0; i < notes.count; i++) {
        const double frame = pattern_frame(overlay, notes.seconds[i]);

        if (!is_in_pattern(overlay, frame))
            continue;
        laid++;
        for (size_t at = (size_t)frame + 1 - ATTACK_FRAMES; at <= (size_t)frame + ATTACK_FRAMES;
             at++) {
            const float part =
                notes.loudness[i] * (float)(1 - fabs((double)at - frame) / ATTACK_FRAMES);

            overlay->pattern[at] = MAX(overlay->pattern[at], part);
        }
    }
    return (double)laid / (double)MAX(notes.count, 1);
}

struct match overlay_match(struct overlay *overlay, struct expected_notes notes)
{
    const struct fourier *fourier = &overlay->fourier;
    const double share = lay_pattern(overlay, notes);
    double energy = 0;
    size_t best = 0;

    memset(fourier->samples, 0, fourier->size * sizeof(float));
    for (size_t i = 0; i < overlay->pattern_count; i++) {
        fourier->samples[i] = overlay->pattern[i];
        energy += overlay->pattern[i] * overlay->pattern[i];
    }
    if (energy == 0 || overlay->heard_norm == 0)
        return (struct match){0};
    fourier_forward(fourier);
    for (size_t i = 0; i <= fourier->size / 2; i++) {
        const struct bin a = overlay->heard[i];
        const struct bin b = fourier->bins[i];

        fourier->bins[i] = (struct bin){a.real * b.real + a.imaginary * b.imaginary,
                                        a.imaginary * b.real - a.real * b.imaginary};
    }
    fourier_backward(fourier);
    for (size_t i = 1; i < fourier->size; i++)
        best = fourier->samples[i] > fourier->samples[best] ? i : best;

    /* The top of the parabola through the best shift and its neighbours. */
    const double peak = fourier->samples[best];
    const double before = fourier->samples[(best > 0 ? best : fourier->size) - 1];
    const double after = fourier->samples[best + 1 < fourier->size ? best + 1 : 0];
    const double bend = 2 * peak - before - after;
    const double part = bend > 0 ? (after - before) / (2 * bend) : 0;
    const double shift =
        (double)best + part - (best < overlay->attacks->count ? 0 : (double)fourier->size);

    return (struct match){
        .score = (peak + (after - before) * part / 4) / (double)fourier->size /
                 sqrt(energy / share) / overlay->heard_norm,
        .delay_seconds = attacks_seconds_of(overlay->attacks, shift + ATTACK_FRAMES),
    };
}

bool overlay_is_lost_at(const struct overlay *overlay, double seconds)
{
    const struct attacks *attacks = overlay->attacks;
    const double middle = CLAMP(attacks_frame_of(attacks, seconds), 0, (double)attacks->count);
    const size_t end = MIN((size_t)middle + AROUND_FRAMES, attacks->count);
    double on_notes = 0;
    double expected = 0;
    double heard = 0;
    size_t peaks = 0;

    for (size_t i = (size_t)fmax(0, middle - AROUND_FRAMES); i < end; i++) {
        const double frame = round(pattern_frame(overlay, attacks_seconds_of(attacks, (double)i)));
        const double weight = frame >= 0 && frame < (double)overlay->pattern_count
                                  ? overlay->pattern[(size_t)frame]
                                  : 0;

        on_notes += weight * attacks->strengths[i];
        expected += weight * weight;
        heard += attacks->strengths[i] * attacks->strengths[i];
        peaks += attacks->strengths[i] > SURE_STRENGTH && attacks_is_peak(attacks, i);
    }
    return peaks >= LEAST_PEAKS_LOST && on_notes < LOST_SCORE * sqrt(expected * heard);
}

/* The best worth of a path that ends at each step aside, and where in the slice before it came
 * from. */
struct paths {
    float worths[PATH_WIDTH];
    uint16_t (*origins)[PATH_WIDTH];
};

static void bend_paths(float *worths, uint16_t *origins)
{
    for (size_t i = 0; i < PATH_WIDTH; i++) {
        origins[i] = (uint16_t)i;
        if (i > 0 && worths[i - 1] - COST_OF_BENDING > worths[i]) {
            worths[i] = worths[i - 1] - COST_OF_BENDING;
            origins[i] = origins[i - 1];
        }
    }
    for (size_t i = PATH_WIDTH - 1; i-- > 0;) {
        if (worths[i + 1] - COST_OF_BENDING > worths[i]) {
            worths[i] = worths[i + 1] - COST_OF_BENDING;
            origins[i] = origins[i + 1];
        }
    }
}

static void reward_paths(const struct overlay *overlay, float *worths, size_t slice, int64_t shift)
{
    const struct attacks *attacks = overlay->attacks;

    for (size_t at = slice * SLICE_FRAMES;
         at < MIN((slice + 1) * SLICE_FRAMES, overlay->pattern_count); at++) {
        const float weight = overlay->pattern[at] / ATTACK_FRAMES;
        const int64_t first = (int64_t)at + shift - REACH_FRAMES;
        const int64_t end = weight > 0 ? MIN(PATH_WIDTH, (int64_t)attacks->count - first) : 0;

        for (int64_t i = MAX(0, -first); i < end; i++)
            worths[i] += weight * attacks->strengths[first + i];
    }
}

static size_t count_slices(const struct overlay *overlay)
{
    size_t count = overlay->pattern_count;

    while (count > 0 && overlay->pattern[count - 1] == 0)
        count--;
    return count / SLICE_FRAMES + 1;
}

bool overlay_follow(struct overlay *overlay, struct expected_notes notes, double delay_seconds,
                    double *delays)
{
    lay_pattern(overlay, notes);

    const size_t slices = count_slices(overlay);
    const int64_t shift =
        llround(attacks_frame_of(overlay->attacks, delay_seconds)) - ATTACK_FRAMES;
    struct paths paths = {.origins = calloc(slices, sizeof *paths.origins)};
    size_t step = REACH_FRAMES;

    if (!paths.origins)
        return false;

    /* Both ends are held a little, or a passage could be taken for its own repeat. */
    for (size_t i = 0; i < PATH_WIDTH; i++)
        paths.worths[i] = -COST_OF_BENDING / 4 * fabsf((float)i - REACH_FRAMES);
    for (size_t slice = 0; slice < slices; slice++) {
        bend_paths(paths.worths, paths.origins[slice]);
        reward_paths(overlay, paths.worths, slice, shift);
    }
    for (size_t i = 0; i < PATH_WIDTH; i++)
        paths.worths[i] -= COST_OF_BENDING / 4 * fabsf((float)i - REACH_FRAMES);
    for (size_t i = 0; i < PATH_WIDTH; i++)
        step = paths.worths[i] > paths.worths[step] ? i : step;

    /* Each slice's first origin is replaced by the step taken there. */
    for (size_t slice = slices; slice-- > 0;) {
        const size_t origin = paths.origins[slice][step];

        paths.origins[slice][0] = (uint16_t)step;
        step = origin;
    }
    for (size_t i = 0; i < notes.count; i++) {
        const double slice =
            CLAMP(pattern_frame(overlay, notes.seconds[i]) / SLICE_FRAMES, 0, (double)slices - 1);

        delays[i] = delay_seconds + (paths.origins[(size_t)slice][0] - REACH_FRAMES) *
                                        overlay->attacks->frame_seconds;
    }
    free(paths.origins);
    return true;
}
