/* source_text.h - a text as it was saved, divided into lines and tokens.
 *
 * Nothing is converted beforehand, so every span is one of the user's own bytes, whether they are
 * UTF-8, UTF-16, UTF-32 or a code page. Lines count from 1 and end at LF, CR or CRLF.
 */
#pragma once

#include "base/buffer.h"
#include "base/encoding.h"
#include "score/flaw.h"
#include "table/quotation.h"

struct source_text {
    const uint8_t *bytes;
    uint32_t size;
    uint8_t unit_bytes; /* 1, 2 or 4 */
    bool is_big_endian;
    struct encoding encoding;
    ARRAY(uint32_t) line_offsets; /* of each line, and then of the end */
};

/* What divides a line's tokens, besides a tab. All but the first are flaws. */
enum separator {
    SEPARATOR_TAB,
    SEPARATOR_SPACES, /* two or more */
    SEPARATOR_SPACE,
    SEPARATOR_SEMICOLON,
    SEPARATOR_COMMA,
    SEPARATOR_COUNT
};

struct tokenizer {
    const struct source_text *text;
    struct source_place rest; /* of the line */
    enum separator separator;
};

/* Enough to read characters and tokens by; it needs no closing. */
struct source_text source_text_of(const uint8_t *bytes, uint32_t size);

/* Also finds the lines and the encoding. `encoding` is NULL to detect it. Close it either way. */
bool source_text_open(struct source_text *text, const struct buffer *file, const char *encoding,
                      struct failure *failure);
void source_text_close(struct source_text *text);

/* The character at `*offset`, which is below the size; moves past it. */
uint32_t source_read(const struct source_text *text, uint32_t *offset);

/* The line that begins at `*offset`, less the blanks around it; moves to the next. */
struct source_place source_read_line(const struct source_text *text, uint32_t *offset);

static inline uint32_t source_line_count(const struct source_text *text)
{
    return (uint32_t)text->line_offsets.count - 1;
}

/* Less the blanks around it. */
struct source_place source_line(const struct source_text *text, uint32_t line);

/* With its blanks and its ending. */
struct source_span source_whole_line(const struct source_text *text, uint32_t line);

uint32_t source_line_at(const struct source_text *text, uint32_t offset);

/* These compare with ASCII, and the last with a word in lower case. */
bool source_starts_with(const struct source_text *text, struct source_span span, const char *start);
bool source_equals(const struct source_text *text, struct source_span span, const char *word);
bool source_equals_in_any_case(const struct source_text *text, struct source_span span,
                               const char *word);

/* Gives each token less the blanks around it, and never an empty one. */
bool tokenizer_next(struct tokenizer *tokenizer, struct source_place *token);
uint32_t source_count_tokens(const struct source_text *text, struct source_place line,
                             enum separator separator);

/* Appends UTF-8 that may still hold control characters. */
void source_add_text(struct text *out, const struct source_text *text, struct source_span span);

struct quotation source_quote(const struct source_text *text, struct source_span span);
