/* buffer.h - a whole file in memory.
 *
 * Files are read, never mapped: an exporter may rewrite one while it is open. BUFFER_PADDING
 * zero bytes follow the contents, so a decoder may load a whole word at any offset.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/text.h"

/* Every offset, and a word past it, fits in 32 bits. */
#define BUFFER_MAX_BYTES (UINT32_MAX - 255)

enum {
    BUFFER_PADDING = 16,
    BUFFER_PREVIEW_BYTES = 1 << 20
};

struct buffer {
    uint8_t *bytes;
    uint32_t size;
};

/* Judges the first BUFFER_PREVIEW_BYTES of a longer input, so that a film or an endless device
 * is refused at once. */
typedef bool buffer_preview(const struct buffer *start, struct failure *failure);

/* "-" is standard input. */
bool buffer_load(struct buffer *buffer, const char *path, buffer_preview *is_worth_reading,
                 struct failure *failure);

bool buffer_copy(struct buffer *buffer, const void *bytes, size_t size, struct failure *failure);

/* Puts the bytes of `text` in the place of the buffer's, and leaves the text empty. */
bool buffer_take(struct buffer *buffer, struct text *text, struct failure *failure);

bool buffer_equals(const struct buffer *buffer, const struct buffer *other);

void buffer_free(struct buffer *buffer);

static inline uint32_t big_endian(const uint8_t *bytes, unsigned count)
{
    uint32_t value = 0;

    for (unsigned i = 0; i < count; i++)
        value = value << 8 | bytes[i];
    return value;
}

/* In one load, for a `count` of at most 8 that is known when compiling. */
static inline uint64_t little_endian(const uint8_t *bytes, unsigned count)
{
    uint64_t value = 0;

    memcpy(&value, bytes, count);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? value : __builtin_bswap64(value);
}
