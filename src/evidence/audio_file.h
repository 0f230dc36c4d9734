/* audio_file.h - a sound file as one channel of samples, read by libsndfile. */
#pragma once

#include "base/array.h"
#include "base/progress.h"

struct audio {
    ARRAY(float) samples;
    uint32_t samples_per_second;
};

/* By its first bytes, so that a build without the library knows it too. */
bool audio_is_likely(const uint8_t *bytes, size_t size);

/* After a failure there is nothing to free. */
bool audio_read(struct audio *audio, const uint8_t *bytes, size_t size,
                const struct progress *progress, struct failure *failure);
void audio_free(struct audio *audio);
