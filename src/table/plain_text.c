#include "table/plain_text.h"

#include "base/array.h"
#include "base/buffer.h"
#include "base/encoding.h"
#include "base/unicode.h"

enum {
    SAMPLE_BYTES = 4096,
    FIRST_FULL_WIDTH = 0xFF01, /* the forms of ASCII in East Asian text */
    LAST_FULL_WIDTH = 0xFF5E
};

struct code_units code_units_of(const uint8_t *bytes, size_t size)
{
    if (size < 4)
        return (struct code_units){1, false};

    const uint32_t first = big_endian(bytes, 2);
    const bool is_big_endian = bytes[0] == 0 || first == 0xFEFF;

    if (first == 0 || big_endian(bytes + 2, 2) == 0)
        return (struct code_units){4, is_big_endian};
    return (struct code_units){is_big_endian || first == 0xFFFE || bytes[1] == 0 ? 2 : 1,
                               is_big_endian};
}

const char *code_units_encoding(struct code_units units)
{
    static const char *const names[2][2] = {{"UTF-16LE", "UTF-16BE"}, {"UTF-32LE", "UTF-32BE"}};

    return units.size > 1 ? names[units.size == 4][units.is_big_endian] : NULL;
}

static void add_narrow(struct text *out, const uint8_t *bytes, size_t size)
{
    const char *name = code_units_encoding(code_units_of(bytes, size));
    struct encoding encoding = {0};

    if (name && encoding_force(&encoding, name, &(struct failure){.cause = CAUSE_OTHER}))
        encoding_decode(&encoding, bytes, size, out);
    else
        text_add_bytes(out, (const char *)bytes, size);
    encoding_close(&encoding);
}

bool plain_text_is_likely(const uint8_t *bytes, size_t size)
{
    struct text sample = TEXT_ON_STACK(SAMPLE_BYTES + 1);

    add_narrow(&sample, bytes, MIN(size, SAMPLE_BYTES));
    for (size_t i = 0; i < sample.length; i++) {
        if ((uint8_t)sample.bytes[i] < '\t')
            return false;
    }
    return code_units_of(bytes, size).size == 1 || !strstr(text_string(&sample), "\uFFFD\uFFFD");
}

bool plain_text_decode(struct text *out, const uint8_t *bytes, size_t size)
{
    size_t kept = 0;

    add_narrow(out, bytes, size);

    const char *text = text_string(out);

    while (out->length > 0 &&
           (text[out->length - 1] == END_OF_FILE_MARK || text[out->length - 1] == '\0'))
        out->length--;
    for (size_t i = strncmp(text, "\uFEFF", 3) == 0 ? 3 : 0; i < out->length; i++) {
        if (text[i] != '\r' || text[i + 1] != '\n')
            out->bytes[kept++] = (char)(text[i] == '\r' ? '\n' : text[i]);
    }
    out->length = kept;
    return !out->is_cut;
}

/* Returns how many bytes it took. */
static size_t simplify_character(struct text *out, const char *text, size_t length)
{
    static const char *const forms[][2] = {
        {"\x1A", ""},     {"\uFEFF", ""},   {"\u200B", ""},  {"\u00A0", " "},
        {"\u202F", " "},  {"\u2009", " "},  {"\u3000", " "}, {"\u2212", "-"},
        {"\u00B5", "u"},  {"\u03BC", "u"},  {"\u266F", "#"}, {"\u266D", "b"},
        {"\u201C", "\""}, {"\u201D", "\""}, {"\u2019", "'"}, {"\xA0", " "},
    };
    size_t size = 0;
    const uint32_t character = unicode_read(text, length, &size);

    if (character >= FIRST_FULL_WIDTH && character <= LAST_FULL_WIDTH) {
        text_add_char(out, (char)(character - FIRST_FULL_WIDTH + '!'));
        return size;
    }
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        size = strlen(forms[i][0]);
        if (size <= length && memcmp(text, forms[i][0], size) == 0) {
            text_add(out, forms[i][1]);
            return size;
        }
    }
    text_add_bytes(out, text, *text != '\0');
    return 1;
}

void plain_text_simplify(struct text *out, const char *text, size_t length)
{
    for (const char *end = text + length; text < end;) {
        const char *start = text;

        while (text < end && (int8_t)*text > 0 && *text != END_OF_FILE_MARK)
            text++;
        text_add_bytes(out, start, (size_t)(text - start));
        if (text < end)
            text += simplify_character(out, text, (size_t)(end - text));
    }
}
