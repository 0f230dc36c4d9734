/* score_reader.h - telling a score by its contents, and rendering it as MIDI. */
#pragma once

#include "score/score.h"

struct score_options {
    const char *encoding; /* of a text; NULL to detect it */
    struct nmf_options nmf;
};

/* Looks no further than BUFFER_PREVIEW_BYTES. */
enum score_format score_recognise(const uint8_t *bytes, size_t size);

/* Reads a copy of `bytes` and puts the rendering in `midi`. A score with flaws is read. After a
 * failure there is nothing to free. */
bool score_read(struct score *score, enum score_format format, const uint8_t *bytes, size_t size,
                const struct score_options *options, struct buffer *midi, struct failure *failure);
