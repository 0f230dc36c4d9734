/* Hex in rows behind their offsets. */
#include "import/packing/chunk_walk.h"
#include "import/packing/hex_words.h"
#include "import/packing/spelled_bytes.h"

enum {
    FEWEST_OFFSET_DIGITS = 4,
    MOST_OFFSET_DIGITS = 16,
    MOST_REPEATED_BYTES = 1 << 20
};

struct dump {
    struct unpacking *unpacking;
    bool is_swapped;
    struct hex_word first_offset;
    int radix;          /* of the offsets; 0 until the second row shows it */
    size_t row_bytes;   /* these two are the first row's */
    size_t row_columns; /* what stands beyond them is the bytes again, as letters */
    int64_t missing_bytes;
    size_t repeated_bytes;
    const char *repeat_mark; /* a row of "*" since the last offset, or NULL */
};

static int64_t offset_of(const struct dump *dump, struct hex_word offset, int radix)
{
    return (int64_t)(strtoull(offset.digits, NULL, radix) & UINT32_MAX) -
           (int64_t)(strtoull(dump->first_offset.digits, NULL, radix) & UINT32_MAX);
}

/* Only od counts in octal, and it writes seven digits. */
static int radix_of(const struct dump *dump, struct hex_word second_offset)
{
    const int64_t size = (int64_t)dump->unpacking->out.length;

    if (offset_of(dump, second_offset, 16) == size || dump->repeat_mark)
        return 16;
    if (offset_of(dump, second_offset, 10) == size)
        return 10;
    return offset_of(dump, second_offset, 8) == size ? 8 : 16;
}

/* Makes the bytes so far agree with a row's offset, or says that they do not. */
static void meet_offset(struct dump *dump, struct hex_word offset)
{
    struct text *out = &dump->unpacking->out;

    dump->radix = dump->radix != 0 ? dump->radix : radix_of(dump, offset);

    const int64_t stated = offset_of(dump, offset, dump->radix) - dump->missing_bytes;

    while (dump->repeat_mark && (int64_t)out->length < stated && !out->is_cut &&
           dump->repeated_bytes++ < MOST_REPEATED_BYTES)
        text_add_char(out, out->bytes[out->length - dump->row_bytes]);
    dump->repeat_mark = NULL;

    const int64_t missing = stated - (int64_t)out->length;

    if (missing == -1 && dump->is_swapped && out->length > dump->row_bytes)
        out->length--; /* the last word was padded */
    else if (missing != 0 && !out->is_cut)
        unpacking_flaw(dump->unpacking, FLAW_BAD_PACKING, offset.digits,
                       "by this offset, the rows before it have %lld byte%s too %s", llabs(missing),
                       PLURAL(llabs(missing)), missing > 0 ? "few" : "many");
    dump->missing_bytes += stated - (int64_t)out->length;
}

static void read_row(struct dump *dump, struct hex_word offset)
{
    const struct text *out = &dump->unpacking->out;
    const size_t before = out->length;
    const bool is_first = dump->row_bytes == 0;
    const char *start = offset.end + (*offset.end == ':');
    const char *end = start;

    for (const char *next = skip_blanks(start, 0); !out->is_cut;) {
        const struct hex_word word = hex_word_at(next);

        if (word.count < 2 || (!is_first && (out->length - before >= dump->row_bytes ||
                                             (size_t)(next - start) >= dump->row_columns)))
            break;
        hex_word_add(dump->unpacking, word, dump->is_swapped);
        end = word.end;
        next = skip_hex_separator(end);

        /* Some editors put a dash between the halves of a row. */
        if (strncmp(end, " - ", 3) == 0)
            next = end + 3;
    }
    if (is_first) {
        dump->row_bytes = out->length - before;
        dump->row_columns = (size_t)(end - start) + 1;
    }
}

static const char *read_dump(struct unpacking *unpacking, const char *start, bool is_swapped)
{
    struct dump dump = {.unpacking = unpacking, .is_swapped = is_swapped};
    const char *end = start;

    for (const char *line = start; *line != '\0' && !unpacking->out.is_cut;
         line = next_line(line)) {
        const char *first = skip_blanks(line + strspn(line, "> \t"), 0);
        const struct hex_word offset = hex_word_at(first);
        const bool is_row = offset.count >= FEWEST_OFFSET_DIGITS &&
                            offset.count <= MOST_OFFSET_DIGITS &&
                            (line == start || offset.count == dump.first_offset.count);

        if (is_row && line == start)
            dump.first_offset = offset;
        else if (is_row)
            meet_offset(&dump, offset);
        if (is_row) {
            read_row(&dump, offset);
            end = next_line(line);
        }
        if (dump.row_bytes == 0)
            break;
        if (is_repeat_mark(line) && !dump.repeat_mark)
            dump.repeat_mark = line;
    }
    if (dump.repeat_mark && !chunk_walk_has_song(&(struct chunk_walk){0}, &unpacking->out))
        unpacking_flaw_repeat(unpacking, dump.repeat_mark);
    return end;
}

const char *read_hex_dump(struct unpacking *unpacking, const char *start)
{
    return read_dump(unpacking, start, false);
}

const char *read_swapped_hex_dump(struct unpacking *unpacking, const char *start)
{
    return read_dump(unpacking, start, true);
}
