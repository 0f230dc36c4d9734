#include "base/unicode.h"

#include <wchar.h>

uint32_t unicode_read(const char *bytes, size_t length, size_t *index)
{
    static const uint32_t smallest[] = {0, 0x80, 0x800, 0x10000};
    const uint8_t lead = (uint8_t)bytes[(*index)++];

    if (lead < 0x80)
        return lead;

    const size_t following = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
    uint32_t character = lead & (0x3FU >> following);

    if (lead < 0xC0 || lead > 0xF4 || following > length - *index)
        return UNICODE_INVALID;
    for (size_t i = 0; i < following; i++) {
        const uint8_t byte = (uint8_t)bytes[*index + i];

        if (!unicode_is_continuation(byte))
            return UNICODE_INVALID;
        character = character << 6 | (byte & 0x3FU);
    }
    if (character < smallest[following] || character >= UNICODE_INVALID ||
        (character >= 0xD800 && character <= 0xDFFF))
        return UNICODE_INVALID;
    *index += following;
    return character;
}

void unicode_add(struct text *text, uint32_t character)
{
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t following =
        (size_t)(character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    char bytes[4];

    for (size_t i = following; i > 0; i--, character >>= 6)
        bytes[i] = (char)(0x80 | (character & 0x3F));
    bytes[0] = (char)(leads[following] | character);
    text_add_bytes(text, bytes, following + 1);
}

bool unicode_is_valid(const char *bytes, size_t length)
{
    for (size_t index = 0; index < length;) {
        if (unicode_read(bytes, length, &index) == UNICODE_INVALID)
            return false;
    }
    return true;
}

bool unicode_is_control(uint32_t character)
{
    return character < 0x20 || (character >= 0x7F && character <= 0x9F) || character == 0x061C ||
           character == 0x200E || character == 0x200F ||
           (character >= 0x2028 && character <= 0x202E) ||
           (character >= 0x2066 && character <= 0x2069);
}

void unicode_add_visible(struct text *text, const char *bytes, size_t length)
{
    for (size_t index = 0; index < length && !text->is_cut;) {
        const size_t start = index;

        while (index < length && bytes[index] >= ' ' && bytes[index] <= '~')
            index++;
        if (index > start) {
            text_add_bytes(text, bytes + start, index - start);
            continue;
        }

        const uint32_t character = unicode_read(bytes, length, &index);

        if (character == '\n')
            text_add(text, "\\n");
        else if (character == '\r')
            text_add(text, "\\r");
        else if (character == '\t')
            text_add(text, "\\t");
        else if (character != UNICODE_INVALID && !unicode_is_control(character))
            text_add_bytes(text, bytes + start, index - start);
        else if (index - start == 1)
            text_format(text, "\\x%02X", (uint8_t)bytes[start]);
        else
            text_format(text, "\\u%04X", character);
    }
}

size_t unicode_character_columns(uint32_t character)
{
    const int columns = character < 0x80 ? 1 : wcwidth((wchar_t)character);

    return columns < 0 ? 1 : (size_t)columns;
}

size_t unicode_columns(const char *bytes, size_t length)
{
    size_t columns = 0;

    for (size_t index = 0; index < length;)
        columns += unicode_character_columns(unicode_read(bytes, length, &index));
    return columns;
}
