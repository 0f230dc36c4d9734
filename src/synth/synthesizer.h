/* synthesizer.h - MIDI messages in and sound out, by FluidSynth.
 *
 * It keeps no time. A message takes effect where rendering has got to, so the caller decides when.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/failure.h"

#define SYNTHESIZER_PACKAGE "libfluidsynth-dev"

enum {
    /* A note is heard about this long after its message: FluidSynth starts it in its next block. */
    SYNTHESIZER_DELAY_FRAMES = 64,

    /* Any slower, and that could be over 2 ms out. */
    SYNTHESIZER_LEAST_RATE = 22050,
    SYNTHESIZER_MOST_RATE = 96000
};

struct synthesizer;

/* NULL on failure. It can play nothing but clicks until it has a sound font. */
struct synthesizer *synthesizer_open(uint32_t frames_per_second, struct failure *failure);
void synthesizer_close(struct synthesizer *synth);

/* A quick look that loads nothing. `path` may be NULL, here and below, for the system's own. */
bool synthesizer_finds_font(const char *path, struct failure *failure);
bool synthesizer_load_font(struct synthesizer *synth, const char *path, struct failure *failure);

/* One whole message. */
void synthesizer_receive(struct synthesizer *synth, const uint8_t *bytes, size_t size);

/* Writes values from -1 to 1, and returns the size of the largest. */
float synthesizer_render(struct synthesizer *synth, float *left, float *right, size_t count);

/* Called from an audio thread, to fill both sides. */
typedef void audio_source(void *context, float *left, float *right, size_t count);

/* Opens the audio system of this name, or with "" the first that works. That may change the rate.
 */
bool synthesizer_start_audio(struct synthesizer *synth, const char *system, audio_source *source,
                             void *context, struct failure *failure);
void synthesizer_stop_audio(struct synthesizer *synth);

uint32_t synthesizer_rate(const struct synthesizer *synth);
