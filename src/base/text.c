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

/* Takes in what has been written up to the capacity, less a character that is cut in two. */
static void keep_whole_characters(struct text *text)
{
    const size_t end = text->capacity - 1;
    size_t last = end;

    while (last > text->length && unicode_is_continuation((uint8_t)text->bytes[--last]))
        continue;
    text->length = unicode_is_valid(text->bytes + last, end - last) ? end : last;
}

void text_add_what_fits(struct text *text, const char *bytes, size_t length)
{
    if (text->capacity == 0)
        return;
    memcpy(text->bytes + text->length, bytes, MIN(length, text->capacity - 1 - text->length));
    keep_whole_characters(text);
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
    if (text->is_cut)
        keep_whole_characters(text);
    else
        text->length += length;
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

size_t string_count_of(const char *string, const char *characters)
{
    size_t count = 0;

    for (; *string != '\0'; string++)
        count += strchr(characters, *string) != NULL;
    return count;
}
