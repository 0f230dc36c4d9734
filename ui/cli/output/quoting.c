#include "cli/output/quoting.h"

#include "base/unicode.h"

void quote_for_json(struct text *out, const char *bytes, size_t length)
{
    text_add_char(out, '"');
    for (size_t index = 0; index < length;) {
        const uint32_t character = unicode_read(bytes, length, &index);

        if (character == '"' || character == '\\')
            text_add_char(out, '\\');
        if (character == '\n')
            text_add(out, "\\n");
        else if (unicode_is_control(character))
            text_format(out, "\\u%04x", character);
        else
            unicode_add(out, character == UNICODE_INVALID ? UNICODE_REPLACEMENT : character);
    }
    text_add_char(out, '"');
}

static bool is_one_of(char character, const char *set)
{
    return character != '\0' && strchr(set, character);
}

static bool looks_like_formula(const char *bytes, size_t length)
{
    size_t first = 0;

    while (first < length && bytes[first] == ' ')
        first++;
    return first < length && is_one_of(bytes[first], "=+-@");
}

void quote_for_csv(struct text *out, const char *bytes, size_t length)
{
    bool needs_quotes = false;
    size_t start = 0;

    /* Where the decimal sign is a comma, spreadsheets split on semicolons. */
    for (size_t i = 0; i < length; i++)
        needs_quotes |= is_one_of(bytes[i], "\",;");
    if (needs_quotes)
        text_add_char(out, '"');
    if (looks_like_formula(bytes, length))
        text_add_char(out, '\'');
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '"') {
            unicode_add_visible(out, bytes + start, i + 1 - start);
            start = i;
        }
    }
    if (length > 0)
        unicode_add_visible(out, bytes + start, length - start);
    if (needs_quotes)
        text_add_char(out, '"');
}
