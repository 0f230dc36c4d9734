/* hex_words.h - the words of hex that pasted lines and dumps are made of. */
#pragma once

#include "import/packing/unpacking.h"

struct hex_word {
    const char *digits;
    size_t count;
    const char *end;
};

/* "4D", "4d54", "0x4D", "$4D", "\x4D" or "4Dh". Without digits if the word is anything else. */
struct hex_word hex_word_at(const char *text);

/* A dash, colon or semicolon joins bytes only with no blank beside it; else it begins a remark. */
const char *skip_hex_separator(const char *text);

/* If `is_swapped`, its low byte comes first. */
void hex_word_add(struct unpacking *unpacking, struct hex_word word, bool is_swapped);
