/* attacks.h - how strongly a new sound starts at each moment of some audio.
 *
 * This is the spectral flux: the growth of the logarithm of the spectrum, summed over frequencies.
 * All of it is an estimate.
 */
#pragma once

#include "evidence/audio_file.h"

struct attacks {
    /* For each frame. Where nothing starts it is about 0, and at a clear attack about 1. */
    float *strengths;
    size_t count;
    double frame_seconds;
    double first_seconds; /* of frame 0, which lies before the audio begins */

    double seconds; /* the length of the audio */
    uint32_t samples_per_second;
    double sharpness; /* how far the spectrum leaps at the strong attacks, before they are evened
                         out */
    bool is_silent;
};

/* After a failure there is nothing to free. Zeroed attacks may be freed. */
bool attacks_find(struct attacks *attacks, const struct audio *audio,
                  const struct progress *progress, struct failure *failure);
void attacks_free(struct attacks *attacks);

/* Pads and slow strings lie far below this, and a piano or a band well above it. */
static inline bool attacks_are_smooth(const struct attacks *attacks)
{
    return attacks->sharpness < 0.25;
}

static inline double attacks_frame_of(const struct attacks *attacks, double seconds)
{
    return (seconds - attacks->first_seconds) / attacks->frame_seconds;
}

static inline double attacks_seconds_of(const struct attacks *attacks, double frame)
{
    return attacks->first_seconds + frame * attacks->frame_seconds;
}

/* A peak is that of a clear attack. The first gives `count` if there is no other. */
size_t attacks_next_peak(const struct attacks *attacks, size_t frame);
bool attacks_is_peak(const struct attacks *attacks, size_t frame);

/* 0 outside the audio. */
double attacks_strength_at(const struct attacks *attacks, double seconds);
