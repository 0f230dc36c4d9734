#include "score/source_text.h"

#include "base/unicode.h"
#include "table/plain_text.h"

enum {
    NO_BREAK_SPACE = 0xA0,
    BYTE_ORDER_MARK = 0xFEFF,
    ENCODING_SAMPLE_BYTES = 1 << 16
};

struct source_text source_text_of(const uint8_t *bytes, uint32_t size)
{
    const struct code_units units = code_units_of(bytes, size);

    return (struct source_text){.bytes = bytes,
                                .size = size,
                                .unit_bytes = units.size,
                                .is_big_endian = units.is_big_endian};
}

uint32_t source_read(const struct source_text *text, uint32_t *offset)
{
    const uint8_t *bytes = text->bytes + *offset;
    const uint32_t left = text->size - *offset;
    uint32_t character = 0;

    if (text->unit_bytes == 1) {
        size_t size = 0;

        character = unicode_read((const char *)bytes, left, &size);
        *offset += (uint32_t)size;
        return character == UNICODE_INVALID ? bytes[0] : character;
    }
    *offset += MIN(text->unit_bytes, left);
    if (left < text->unit_bytes)
        return END_OF_FILE_MARK;
    for (unsigned i = 0; i < text->unit_bytes; i++)
        character = character << 8 | bytes[text->is_big_endian ? i : text->unit_bytes - 1 - i];
    return character;
}

static uint32_t peek(const struct source_text *text, uint32_t offset)
{
    return offset < text->size ? source_read(text, &offset) : 0;
}

static bool is_blank(uint32_t character)
{
    return character == ' ' || character == '\t' || character == NO_BREAK_SPACE ||
           character == BYTE_ORDER_MARK || character == END_OF_FILE_MARK;
}

/* An editor shows no byte-order mark, and one character for the two halves of a UTF-16 pair. */
static bool takes_a_column(uint32_t character)
{
    return character != BYTE_ORDER_MARK && (character < 0xDC00 || character > 0xDFFF);
}

/* Lengthens `place` to `end` over a character that is not blank, which may be its first. */
static void extend(struct source_place *place, uint32_t start, uint32_t end, uint32_t column)
{
    if (place->span.size == 0) {
        place->span.offset = start;
        place->column = column;
    }
    place->span.size = end - place->span.offset;
}

struct source_place source_read_line(const struct source_text *text, uint32_t *offset)
{
    struct source_place line = {.span.offset = *offset, .column = 1};

    for (uint32_t column = 1; *offset < text->size;) {
        const uint32_t start = *offset;
        const uint32_t character = source_read(text, offset);

        if (character == '\r' && peek(text, *offset) == '\n')
            source_read(text, offset);
        if (character == '\r' || character == '\n')
            break;
        if (!is_blank(character))
            extend(&line, start, *offset, column);
        column += takes_a_column(character);
    }
    return line;
}

static bool choose_encoding(struct source_text *text, const char *forced, struct failure *failure)
{
    struct text sample = {0};

    if (text->unit_bytes > 1)
        forced = code_units_encoding(code_units_of(text->bytes, text->size));
    if (forced)
        return encoding_force(&text->encoding, forced, failure);
    for (uint32_t line = 1;
         line <= source_line_count(text) && sample.length < ENCODING_SAMPLE_BYTES; line++) {
        const struct source_span span = source_whole_line(text, line);
        const char *start = (const char *)text->bytes + span.offset;

        if (!unicode_is_valid(start, span.size))
            text_add_bytes(&sample, start, MIN(span.size, ENCODING_SAMPLE_BYTES));
    }
    encoding_guess(&text->encoding, text_string(&sample), sample.length);
    text_free(&sample);
    return true;
}

bool source_text_open(struct source_text *text, const struct buffer *file, const char *encoding,
                      struct failure *failure)
{
    uint32_t offset = 0;

    *text = source_text_of(file->bytes, file->size);
    while (ARRAY_PUSH(&text->line_offsets, offset)) {
        if (offset == text->size)
            return choose_encoding(text, encoding, failure);
        source_read_line(text, &offset);
    }
    return FAIL_NO_MEMORY(failure);
}

void source_text_close(struct source_text *text)
{
    encoding_close(&text->encoding);
    ARRAY_FREE(&text->line_offsets);
}

struct source_place source_line(const struct source_text *text, uint32_t line)
{
    uint32_t offset = text->line_offsets.items[line - 1];
    struct source_place place = source_read_line(text, &offset);

    place.line = line;
    return place;
}

struct source_span source_whole_line(const struct source_text *text, uint32_t line)
{
    const uint32_t *offsets = text->line_offsets.items;

    return (struct source_span){offsets[line - 1], offsets[line] - offsets[line - 1]};
}

struct line_search {
    const uint32_t *offsets;
    uint32_t offset;
};

static bool line_has_begun(const void *context, size_t index)
{
    const struct line_search *search = context;

    return search->offsets[index] <= search->offset;
}

uint32_t source_line_at(const struct source_text *text, uint32_t offset)
{
    return (uint32_t)bisect(source_line_count(text), line_has_begun,
                            &(struct line_search){text->line_offsets.items, offset});
}

bool source_starts_with(const struct source_text *text, struct source_span span, const char *start)
{
    for (uint32_t offset = span.offset; *start; start++) {
        if (offset - span.offset >= span.size || source_read(text, &offset) != (uint32_t)*start)
            return false;
    }
    return true;
}

bool source_equals(const struct source_text *text, struct source_span span, const char *word)
{
    return span.size == strlen(word) * text->unit_bytes && source_starts_with(text, span, word);
}

bool source_equals_in_any_case(const struct source_text *text, struct source_span span,
                               const char *word)
{
    if (span.size != strlen(word) * text->unit_bytes)
        return false;
    for (uint32_t offset = span.offset; *word; word++) {
        const uint32_t character = source_read(text, &offset);

        if ((character >= 'A' && character <= 'Z' ? character - 'A' + 'a' : character) !=
            (uint32_t)*word)
            return false;
    }
    return true;
}

static bool separates(const struct tokenizer *tokenizer, uint32_t character, uint32_t next_offset)
{
    switch (character == '\t' ? SEPARATOR_COUNT : tokenizer->separator) {
    case SEPARATOR_TAB:
        return false;
    case SEPARATOR_SPACES:
        return is_blank(character) && is_blank(peek(tokenizer->text, next_offset));
    case SEPARATOR_SPACE:
        return is_blank(character);
    case SEPARATOR_SEMICOLON:
        return character == ';';
    case SEPARATOR_COMMA:
        return character == ',';
    default:
        return true;
    }
}

bool tokenizer_next(struct tokenizer *tokenizer, struct source_place *token)
{
    struct source_place *rest = &tokenizer->rest;
    const uint32_t end = rest->span.offset + rest->span.size;
    bool is_complete = false;

    *token = (struct source_place){.line = rest->line};
    while (rest->span.offset < end && !is_complete) {
        const uint32_t start = rest->span.offset;
        const uint32_t character = source_read(tokenizer->text, &rest->span.offset);

        if (separates(tokenizer, character, rest->span.offset))
            is_complete = token->span.size > 0;
        else if (!is_blank(character))
            extend(token, start, rest->span.offset, rest->column);
        rest->column += takes_a_column(character);
    }
    rest->span.size = end - rest->span.offset;
    return token->span.size > 0;
}

uint32_t source_count_tokens(const struct source_text *text, struct source_place line,
                             enum separator separator)
{
    struct tokenizer tokenizer = {text, line, separator};
    struct source_place token;
    uint32_t count = 0;

    while (tokenizer_next(&tokenizer, &token))
        count++;
    return count;
}

void source_add_text(struct text *out, const struct source_text *text, struct source_span span)
{
    /* No character takes over four bytes, so this much fills any text of a fixed size. */
    const size_t wanted = out->is_fixed ? MIN(span.size, 4 * out->capacity) : span.size;

    encoding_decode(&text->encoding, text->bytes + span.offset, wanted, out);
}

struct quotation source_quote(const struct source_text *text, struct source_span span)
{
    struct text decoded = TEXT_ON_STACK(sizeof(struct quotation));

    source_add_text(&decoded, text, span);
    return quotation_of(decoded.bytes, decoded.length);
}
