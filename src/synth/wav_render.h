/* wav_render.h - a song as the bytes of a WAV file: 16 bits, stereo, at the song's sample rate. */
#pragma once

#include "transport/schedule.h"

struct wav_render;

/* The plan must not loop. `soundfont` may be NULL. Returns NULL on failure. */
struct wav_render *wav_render_open(const struct song *song, const struct play_plan *plan,
                                   const char *soundfont, struct failure *failure);
void wav_render_close(struct wav_render *render);

/* The next piece of the file, valid until the next call. Its size is 0 after the last. */
bool wav_render_next(struct wav_render *render, const void **bytes, size_t *size,
                     struct failure *failure);

/* The whole includes a tail, in which the last notes die away. */
struct ratio wav_render_seconds_done(const struct wav_render *render);
struct ratio wav_render_seconds_in_all(const struct wav_render *render);
