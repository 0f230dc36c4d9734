/* unicode.h - reading UTF-8, and making untrusted text safe to show. */
#pragma once

#include "base/text.h"

enum {
    UNICODE_REPLACEMENT = 0xFFFD,
    UNICODE_INVALID = 0x110000 /* a byte that begins no character */
};

static inline bool unicode_is_continuation(uint8_t byte)
{
    return (byte & 0xC0) == 0x80;
}

/* Reads one character at `*index`, which is below `length`, and moves past it. */
uint32_t unicode_read(const char *bytes, size_t length, size_t *index);

void unicode_add(struct text *text, uint32_t character);
bool unicode_is_valid(const char *bytes, size_t length);

/* Whether a terminal would act on the character, or reorder the line around it. */
bool unicode_is_control(uint32_t character);

/* Copies text with controls and invalid bytes spelled out: \n, \x1B, \u202E. */
void unicode_add_visible(struct text *text, const char *bytes, size_t length);

/* Terminal columns by the current locale; one for a character that it does not know. */
size_t unicode_character_columns(uint32_t character);
size_t unicode_columns(const char *bytes, size_t length);
