/* text.h - a string being built.
 *
 * A zeroed text is empty, grows on the heap, and needs text_free. TEXT_ON_STACK has a fixed size
 * and needs nothing. What does not fit is dropped with all that follows it, and `is_cut` says so.
 */
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "base/failure.h"

struct text {
    char *bytes;
    size_t length;
    size_t capacity; /* one byte of it is kept for the terminator */
    bool is_fixed;
    bool is_cut;
};

#define TEXT_ON_STACK(size)                                                                        \
    ((struct text){.bytes = (char[size]){0}, .capacity = (size), .is_fixed = true})

/* The ending of a plural noun, for "%d track%s". */
#define PLURAL(count) ((count) == 1 ? "" : "s")

bool text_grow(struct text *text, size_t extra);
void text_add_what_fits(struct text *text, const char *bytes, size_t length);

/* Whether `extra` bytes may now be written at `bytes + length`. */
static inline bool text_reserve(struct text *text, size_t extra)
{
    return !text->is_cut && (text->length + extra < text->capacity || text_grow(text, extra));
}

static inline void text_add_bytes(struct text *text, const char *bytes, size_t length)
{
    if (text->is_cut)
        return;
    if (text_reserve(text, length)) {
        memcpy(text->bytes + text->length, bytes, length);
        text->length += length;
    } else {
        text_add_what_fits(text, bytes, length);
    }
}

static inline void text_add(struct text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

static inline void text_add_char(struct text *text, char character)
{
    text_add_bytes(text, &character, 1);
}

void text_add_repeated(struct text *text, char character, size_t count);
void text_format(struct text *text, const char *format, ...) PRINTF_LIKE(2);
void text_format_list(struct text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

/* How many of a string's characters are among `characters`. */
size_t string_count_of(const char *string, const char *characters);

/* "90 3C 40" */
void text_add_hex(struct text *text, const uint8_t *bytes, size_t count);

/* As text_add_hex, but past `most` bytes it ends with "...". */
void text_add_hex_start(struct text *text, const uint8_t *bytes, size_t count, size_t most);

/* Valid until the text next changes. */
const char *text_string(struct text *text);

void text_clear(struct text *text);
void text_free(struct text *text);
