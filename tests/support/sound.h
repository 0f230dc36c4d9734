/* sound.h - a WAV file's loudness, and the moments at which sounds start in it. */
#pragma once

#include "support/suite.h"

struct recorded {
    unsigned rate;
    unsigned channels;
    size_t count;
    int *levels; /* for each frame, the size of its largest sample */
};

/* Fails the test unless it is plain 16-bit PCM. */
struct recorded read_wav(const char *path);

/* The loudest frame from one time up to another. */
int loudest(const struct recorded *sound, double from_seconds, double to_seconds);

/* When it first grows loud after each silence of 50 ms, or after its start. Returns the count. */
size_t find_onsets(const struct recorded *sound, double *seconds, size_t most);
