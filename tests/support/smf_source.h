/* smf_source.h - MIDI files, sound or damaged, from the text language of fixtures/README.md.
 *
 * It shares nothing with the decoder that it is used to test.
 */
#pragma once

#include "base/text.h"

/* Appends the file's bytes to `file`. A failure names the line. */
bool smf_source_assemble(const char *source, struct text *file, struct failure *failure);
