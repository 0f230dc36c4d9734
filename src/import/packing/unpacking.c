#include "import/packing/unpacking.h"

#include <stdio.h>

#include "base/unicode.h"
#include "score/nmf_layout.h"

struct shown_word show_word(const char *word, size_t length)
{
    struct shown_word shown = {""};
    struct text text = {
        .bytes = shown.text, .capacity = sizeof shown.text - strlen("..."), .is_fixed = true};

    unicode_add_visible(&text, word, MIN(length, 4 * sizeof shown.text));
    snprintf(shown.text + text.length, sizeof "...", "%s", text.is_cut ? "..." : "");
    return shown;
}

bool begins_with_known_magic(const struct text *bytes)
{
    static const char *const magics[] = {"MThd", "MTrk", "RIFF", "SMF2CLIP", "\x1F\x8B\x08"};

    for (size_t i = 0; i < COUNT_OF(magics); i++) {
        const size_t length = strlen(magics[i]);

        /* The word alone, as in a program's source, is no file. */
        if (bytes->length >= 8 && memcmp(bytes->bytes, magics[i], length) == 0)
            return length != 4 || memchr(bytes->bytes + 4, 0, 4) != NULL;
    }
    return nmf_has_signature((const uint8_t *)bytes->bytes, (uint32_t)bytes->length);
}

static struct source_place place_in(const char *text, const char *at)
{
    struct source_place place = {.span.offset = (uint32_t)(at - text), .line = 1, .column = 1};

    for (const char *end; (end = memchr(text, '\n', (size_t)(at - text))); text = end + 1)
        place.line++;
    for (; text < at; text++)
        place.column += !unicode_is_continuation((uint8_t)*text);
    return place;
}

void unpacking_flaw(struct unpacking *unpacking, enum flaw_kind kind, const char *at,
                    const char *format, ...)
{
    struct flaw_log *flaws = unpacking->flaws;
    struct text message = TEXT_ON_STACK(sizeof flaws->kept.items->message);
    va_list arguments;

    if (!flaws)
        return;
    if (flaws->counts[kind] >= FLAWS_KEPT_PER_KIND) {
        flaws->counts[kind]++;
        return;
    }
    va_start(arguments, format);
    text_format_list(&message, format, arguments);
    va_end(arguments);
    flaw_record(flaws, kind, place_in(unpacking->text, at), "%s", text_string(&message));
}

const char *skip_blanks(const char *text, char separator)
{
    for (;; text++) {
        if (text[0] == '\xC2' && text[1] == '\xA0')
            text++;
        else if (*text != ' ' && *text != '\xA0' && (*text != '\t' || separator == '\t'))
            return text;
    }
}
