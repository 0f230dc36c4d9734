/* plain_text.h - a text that any program saved, as lines that end in LF. */
#pragma once

#include "base/text.h"

enum {
    END_OF_FILE_MARK = 0x1A /* as DOS editors leave */
};

struct code_units {
    uint8_t size; /* 1, or 2 for UTF-16, or 4 for UTF-32 */
    bool is_big_endian;
};

/* Of a text that begins with ASCII or a byte-order mark. */
struct code_units code_units_of(const uint8_t *bytes, size_t size);

/* "UTF-16LE" or the like; NULL for units of one byte. */
const char *code_units_encoding(struct code_units units);

/* Whether the bytes begin as a text does. */
bool plain_text_is_likely(const uint8_t *bytes, size_t size);

/* Fills an empty text. UTF-16 and UTF-32 become UTF-8, and other bytes stay as they are. The marks
 * at either end of a file go. False if memory runs out. */
bool plain_text_decode(struct text *out, const uint8_t *bytes, size_t size);

/* Appends text with ASCII in place of the spaces, signs and digits that editors put in. */
void plain_text_simplify(struct text *out, const char *text, size_t length);

/* Past spaces and no-break spaces, and past tabs unless they are `separator`. */
static inline const char *skip_blanks(const char *text, char separator)
{
    for (;; text++) {
        if (text[0] == '\xC2' && text[1] == '\xA0')
            text++;
        else if (*text != ' ' && *text != '\xA0' && (*text != '\t' || separator == '\t'))
            return text;
    }
}

static inline bool is_line_end(const char *text)
{
    return *text == '\n' || *text == '\0';
}

static inline const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_letter(char character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}

static inline size_t count_digits(const char *text)
{
    size_t count = 0;

    while (is_digit(text[count]))
        count++;
    return count;
}
