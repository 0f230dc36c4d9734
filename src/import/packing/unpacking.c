#include "import/packing/unpacking.h"

#include "base/unicode.h"
#include "score/nmf_layout.h"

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

bool is_repeat_mark(const char *line)
{
    line = skip_blanks(line + strspn(line, "> \t"), 0);
    return *line == '*' && is_line_end(skip_blanks(line + 1, 0));
}

void unpacking_flaw_repeat(struct unpacking *unpacking, const char *line)
{
    unpacking_flaw(unpacking, FLAW_BAD_PACKING, strchr(line, '*'),
                   "this * stands for repeated lines, and there is no offset after it to count "
                   "them by, so they are missing; run od or hexdump with -v");
}
