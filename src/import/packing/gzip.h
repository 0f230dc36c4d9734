/* gzip.h - unpacking gzip data, with zlib. */
#pragma once

#include "import/packing/unpacking.h"

bool gzip_has_magic(const uint8_t *bytes, size_t size);

/* Damaged data gives a flaw and all that came out before it. More than `most_bytes` is refused, as
 * is a long content whose start `is_worth_reading` refuses. */
bool gzip_unpack(struct unpacking *unpacking, const struct buffer *file, size_t most_bytes,
                 buffer_preview *is_worth_reading);
