#include "base/encoding.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <strings.h>

#include "base/array.h"
#include "base/charset.h"
#include "base/unicode.h"

/* Files that claim the standard sets were written on Windows, whose supersets fill their gaps. */
static const char *windows_superset(const char *name)
{
    static const struct {
        const char *name;
        const char *superset;
    } supersets[] = {
        {"Shift_JIS", "CP932"},          {"Shift-JIS", "CP932"},      {"SJIS", "CP932"},
        {"ISO-8859-1", CHARSET_DEFAULT}, {"Latin1", CHARSET_DEFAULT},
    };

    for (size_t i = 0; i < COUNT_OF(supersets); i++) {
        if (strcasecmp(name, supersets[i].name) == 0)
            return supersets[i].superset;
    }
    return name;
}

/* Some converters hold a letter back in case an accent follows. */
static bool holds_letters_back(iconv_t converter)
{
    for (unsigned byte = 1; byte <= UINT8_MAX; byte++) {
        char letter = (char)byte;
        char *input = &letter;
        size_t length = 1;
        char output[16];
        char *end = output;
        size_t room = sizeof output;

        iconv(converter, &input, &length, &end, &room);

        const char *before_flush = end;

        iconv(converter, NULL, NULL, &end, &room);
        if (end > before_flush)
            return true;
    }
    return false;
}

static bool open_by_name(struct encoding *encoding, const char *name)
{
    encoding->converter = iconv_open("UTF-8", name);
    encoding->has_converter = (intptr_t)encoding->converter != -1;
    encoding->holds_letters = encoding->has_converter && holds_letters_back(encoding->converter);
    snprintf(encoding->name, sizeof encoding->name, "%s", name);
    return encoding->has_converter;
}

/* musl has Shift_JIS, but not its superset. */
static bool open_converter(struct encoding *encoding, const char *name)
{
    return open_by_name(encoding, windows_superset(name)) || open_by_name(encoding, name);
}

bool encoding_force(struct encoding *encoding, const char *name, struct failure *failure)
{
    encoding->is_forced = true;
    if (name[0] == '\0' || !open_converter(encoding, name))
        return FAIL(failure, "unknown encoding '%s'; `iconv -l` lists the names", name);
    return true;
}

void encoding_guess(struct encoding *encoding, const char *sample, size_t length)
{
    struct text name = TEXT_ON_STACK(sizeof encoding->name);

    if (unicode_is_valid(sample, length))
        return;
    encoding->is_unsure = !charset_guess(&name, sample, length);
    if (!open_converter(encoding, text_string(&name)))
        open_converter(encoding, CHARSET_DEFAULT);
}

const char *encoding_name(const struct encoding *encoding)
{
    return encoding->has_converter ? encoding->name : "UTF-8";
}

static void add_as_utf8(const char *bytes, size_t length, struct text *out)
{
    for (size_t index = 0; index < length && !out->is_cut;) {
        const uint32_t character = unicode_read(bytes, length, &index);

        unicode_add(out, character == UNICODE_INVALID ? UNICODE_REPLACEMENT : character);
    }
}

/* This also ends any shift into another character set. */
static void flush(iconv_t converter, struct text *out)
{
    char piece[16];
    char *end = piece;
    size_t room = sizeof piece;

    iconv(converter, NULL, NULL, &end, &room);
    add_as_utf8(piece, (size_t)(end - piece), out);
}

static void convert(const struct encoding *encoding, const char *bytes, size_t length,
                    struct text *out)
{
    /* iconv does not write through its input pointer, but is not declared so. */
    union {
        const char *constant;
        char *mutable;
    } input = {bytes};

    /* A converter has state, and a song may be read by two threads. */
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

    pthread_mutex_lock(&lock);
    while (length > 0 && !out->is_cut) {
        char piece[256];
        char *end = piece;
        size_t room = sizeof piece;
        const bool stuck =
            iconv(encoding->converter, &input.mutable, &length, &end, &room) == (size_t)-1 &&
            errno != E2BIG;

        add_as_utf8(piece, (size_t)(end - piece), out);
        if (stuck && encoding->holds_letters)
            flush(encoding->converter, out);
        if (stuck && length > 0) {
            unicode_add(out, UNICODE_REPLACEMENT);
            input.constant++;
            length--;
        }
    }
    flush(encoding->converter, out);
    pthread_mutex_unlock(&lock);
}

static bool needs_converting(const struct encoding *encoding, const char *bytes, size_t length)
{
    if (!encoding->has_converter)
        return false;
    if (encoding->is_forced || !unicode_is_valid(bytes, length))
        return true;
    if (!charset_may_be_utf8_by_accident(bytes, length) || !charset_is_double_byte(encoding->name))
        return false;

    struct text trial = TEXT_ON_STACK(256);

    convert(encoding, bytes, length, &trial);
    return !strstr(text_string(&trial), "\uFFFD");
}

void encoding_decode(const struct encoding *encoding, const uint8_t *bytes, size_t length,
                     struct text *out)
{
    const char *characters = (const char *)bytes;

    if (needs_converting(encoding, characters, length))
        convert(encoding, characters, length, out);
    else
        add_as_utf8(characters, length, out);
}

void encoding_close(struct encoding *encoding)
{
    if (encoding->has_converter)
        iconv_close(encoding->converter);
    *encoding = (struct encoding){0};
}
