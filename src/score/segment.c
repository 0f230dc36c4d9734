#include "score/segment.h"

static const char *const spine_names[] = {
    [SPINE_TIME] = "**time", [SPINE_MS] = "**ms",       [SPINE_DTIME] = "**dtime",
    [SPINE_DMS] = "**dms",   [SPINE_RECIP] = "**recip", [SPINE_RATIO] = "**ratio",
    [SPINE_DRUM] = "**drum", [SPINE_REF] = "**ref",     [SPINE_VEL] = "**vel",
    [SPINE_OTHER] = "other",
};

enum line_kind line_kind_of(const struct source_text *text, struct source_span line)
{
    static const struct {
        const char *start;
        enum line_kind kind;
    } starts[] = {
        {"!!!!SEGMENT", LINE_SEGMENT_NAME},
        {"!!!", LINE_RECORD},
        {"!!", LINE_COMMENT},
        {"!", LINE_SPINE_COMMENTS},
        {"**", LINE_HEADER},
        {"*", LINE_INTERPRETATIONS},
        {"=", LINE_BARLINE},
    };

    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        if (source_starts_with(text, line, starts[i].start))
            return starts[i].kind;
    }
    return line.size == 0 ? LINE_EMPTY : LINE_DATA;
}

enum spine_kind spine_kind_of(const struct source_text *text, struct source_span header_token)
{
    enum spine_kind kind = 0;

    while (kind < SPINE_OTHER && !source_equals_in_any_case(text, header_token, spine_names[kind]))
        kind++;
    return kind;
}

const char *spine_kind_name(enum spine_kind kind)
{
    return spine_names[kind];
}

/* The header's tokens when so divided; 0 if one of them could not name a spine. */
static uint32_t count_spines(const struct source_text *text, struct source_place header,
                             enum separator separator)
{
    struct tokenizer tokenizer = {text, header, separator};
    struct source_place token;
    uint32_t count = 0;

    for (; tokenizer_next(&tokenizer, &token); count++) {
        if (separator != SEPARATOR_TAB && !source_starts_with(text, token.span, "**"))
            return 0;
    }
    return count;
}

static void read_header(struct segment *segment, const struct source_text *text,
                        struct source_place header)
{
    segment->header_line = header.line;
    for (enum separator separator = 0; separator < SEPARATOR_COUNT; separator++) {
        const uint32_t count = count_spines(text, header, separator);

        if (count > segment->field_count) {
            segment->field_count = count;
            segment->separator = separator;
        }
    }
}

static bool opens_a_voice(const struct source_text *text, struct source_place header)
{
    struct segment segment = {0};
    struct source_place token;

    read_header(&segment, text, header);
    for (struct tokenizer tokenizer = {text, header, segment.separator};
         tokenizer_next(&tokenizer, &token);) {
        if (spine_is_voice(spine_kind_of(text, token.span)))
            return true;
    }
    return false;
}

static bool holds_zero(const struct source_text *text, struct source_span span)
{
    for (uint32_t offset = span.offset; offset - span.offset < span.size;) {
        if (source_read(text, &offset) == 0)
            return true;
    }
    return false;
}

bool segment_has_voices_in(const uint8_t *bytes, uint32_t size)
{
    const struct source_text text = source_text_of(bytes, size);

    /* A MIDI file or an archive may quote a score, but only after a zero byte. */
    for (uint32_t offset = 0; offset < size;) {
        const struct source_place line = source_read_line(&text, &offset);

        if (!source_starts_with(&text, line.span, "!!") && holds_zero(&text, line.span))
            return false;
        if (line_kind_of(&text, line.span) == LINE_HEADER && opens_a_voice(&text, line))
            return true;
    }
    return false;
}

bool segment_find_all(const struct source_text *text, struct segment_list *segments)
{
    struct segment segment = {.first_line = 1};

    for (segment.end_line = 1; segment.end_line <= source_line_count(text); segment.end_line++) {
        const struct source_place line = source_line(text, segment.end_line);
        const enum line_kind kind = line_kind_of(text, line.span);

        if (segment.header_line != 0 && (kind == LINE_SEGMENT_NAME || kind == LINE_HEADER)) {
            if (!ARRAY_PUSH(segments, segment))
                return false;
            segment = (struct segment){.first_line = line.line, .end_line = line.line};
        }
        if (kind == LINE_HEADER)
            read_header(&segment, text, line);
    }
    return ARRAY_PUSH(segments, segment);
}

enum separator segment_separator_of(const struct segment *segment, const struct source_text *text,
                                    struct source_place line)
{
    /* Commas and semicolons are taken for tabs only where the header does the same. */
    for (enum separator separator = 0; separator <= SEPARATOR_SPACE; separator++) {
        const uint32_t count = source_count_tokens(text, line, separator);

        if (count == segment->field_count &&
            (separator == SEPARATOR_TAB || segment->separator <= SEPARATOR_SPACE))
            return separator;
    }
    return segment->separator;
}
