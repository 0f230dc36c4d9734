/* encoding.h - text of no declared encoding, turned into UTF-8.
 *
 * A zeroed encoding reads UTF-8. Several threads may decode with one encoding.
 */
#pragma once

#include <iconv.h>

#include "base/text.h"

struct encoding {
    char name[40];
    iconv_t converter;
    bool has_converter;
    bool is_forced; /* applies even to text that is valid UTF-8 */
    bool is_unsure; /* a guess that too little text supports */
    bool holds_letters;
};

/* The encoding that the user named. */
bool encoding_force(struct encoding *encoding, const char *name, struct failure *failure);

/* The encoding for text that is not UTF-8, such as `sample`. */
void encoding_guess(struct encoding *encoding, const char *sample, size_t length);

const char *encoding_name(const struct encoding *encoding);

/* Appends valid UTF-8, with U+FFFD for each byte that means nothing. Controls are kept. Text that
 * is UTF-8 already stays so, unless it is more likely a syllable of a guessed East Asian set. */
void encoding_decode(const struct encoding *encoding, const uint8_t *bytes, size_t length,
                     struct text *out);

void encoding_close(struct encoding *encoding);
