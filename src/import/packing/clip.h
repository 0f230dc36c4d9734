/* clip.h - a MIDI 2.0 clip file, translated to a MIDI 1.0 file.
 *
 * Tempos, signatures and texts go to the first track. Each group has a track of its own, on the
 * port of its number.
 */
#pragma once

#include "import/packing/unpacking.h"

bool clip_has_magic(const uint8_t *bytes, size_t size);
bool clip_read(struct unpacking *unpacking, const struct buffer *file);
