#include "base/text.h"

#include <stdio.h>

#include "base/array.h"
#include "base/unicode.h"

bool text_grow(struct text *text, size_t extra)
{
    const size_t needed = text->length + extra + 1;

    if (!text->is_fixed)
        text->bytes = array_grow(text->bytes, &text->capacity, MAX(needed, 64), 1);
    if (text->capacity < needed)
        text->is_cut = true;
    return text->capacity >= needed;
}

void text_add_what_fits(struct text *text, const char *bytes, size_t length)
{
    if (text->capacity == 0)
        return;

    size_t kept = MIN(length, text->capacity - 1 - text->length);

    while (kept > 0 && kept < length && unicode_is_continuation((uint8_t)bytes[kept]))
        kept--;
    memcpy(text->bytes + text->length, bytes, kept);
    text->length += kept;
}

void text_add_repeated(struct text *text, char character, size_t count)
{
    if (!text_reserve(text, count))
        return;
    memset(text->bytes + text->length, character, count);
    text->length += count;
}

void text_format(struct text *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    text_format_list(text, format, arguments);
    va_end(arguments);
}

void text_format_list(struct text *text, const char *format, va_list arguments)
{
    va_list again;

    if (!text_reserve(text, 1))
        return;
    va_copy(again, arguments);

    const size_t room = text->capacity - text->length;
    const int printed = vsnprintf(text->bytes + text->length, room, format, arguments);
    const size_t length = printed < 0 ? 0 : (size_t)printed;

    if (length >= room && text_grow(text, length))
        vsnprintf(text->bytes + text->length, length + 1, format, again);
    text->length = MIN(text->length + length, text->capacity - 1);
    va_end(again);
}

void text_add_hex(struct text *text, const uint8_t *bytes, size_t count)
{
    static const char digits[] = "0123456789ABCDEF";

    for (size_t i = 0; i < count && text_reserve(text, 3); i++) {
        char *out = text->bytes + text->length;

        if (i > 0)
            *out++ = ' ';
        out[0] = digits[bytes[i] >> 4];
        out[1] = digits[bytes[i] & 0x0F];
        text->length = (size_t)(out + 2 - text->bytes);
    }
}

void text_add_hex_start(struct text *text, const uint8_t *bytes, size_t count, size_t most)
{
    text_add_hex(text, bytes, MIN(count, most));
    if (count > most)
        text_add(text, " ...");
}

const char *text_string(struct text *text)
{
    if (text->capacity == 0)
        return "";
    text->bytes[text->length] = '\0';
    return text->bytes;
}

void text_clear(struct text *text)
{
    text->length = 0;
    text->is_cut = false;
}

void text_free(struct text *text)
{
    if (!text->is_fixed)
        free(text->bytes);
    *text = (struct text){0};
}
