/* unpacking.h - what the readers of gzip, hex, base64, midicsv and clips have in common. */
#pragma once

#include "base/buffer.h"
#include "base/text.h"
#include "score/flaw.h"
#include "table/plain_text.h"
#include "table/quotation.h"

enum {
    /* How far into a text its data may begin. */
    UNPACKING_SEARCH_BYTES = 1 << 18,

    /* Enough of the data to tell what it is. */
    UNPACKING_PROBE_BYTES = 12
};

struct unpacking {
    const char *text; /* NULL for a binary input; its lines end with LF */
    struct text out;
    struct flaw_log *flaws; /* NULL while only probing */
    struct failure *failure;
};

/* Whether decoded bytes begin as a MIDI file does, or something that holds one. */
bool begins_with_known_magic(const struct text *bytes);

/* Records a flaw at the line and column of `at`, which points into the text. */
void unpacking_flaw(struct unpacking *unpacking, enum flaw_kind kind, const char *at,
                    const char *format, ...) PRINTF_LIKE(4);

/* Whether the line is the "*" that od and hexdump write in place of repeated lines. */
bool is_repeat_mark(const char *line);

/* Records that nothing tells how many lines the mark stands for. */
void unpacking_flaw_repeat(struct unpacking *unpacking, const char *line);

/* -1 for any other character. */
static inline int hex_digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    return (digit | 0x20) >= 'a' && (digit | 0x20) <= 'f' ? (digit | 0x20) - 'a' + 10 : -1;
}

/* Of the two digits at `text`; -1 if they are not both hex. */
static inline int hex_pair_value(const char *text)
{
    if (hex_digit_value(text[0]) < 0 || hex_digit_value(text[1]) < 0)
        return -1;
    return hex_digit_value(text[0]) * 16 + hex_digit_value(text[1]);
}
