/* Hex in lines: pasted with remarks, or dumped with offsets. */
#include <ctype.h>

#include "import/packing/spelled_bytes.h"

enum {
    FEWEST_OFFSET_DIGITS = 4,
    MOST_OFFSET_DIGITS = 16,
    MOST_REPEATED_BYTES = 1 << 20,
    LONGEST_LABEL = 40
};

struct hex_word {
    const char *digits;
    size_t count;
    const char *end;
};

/* "4D", "4d54", "0x4D", "$4D", "\x4D" or "4Dh". Without digits if the word is anything else. */
static struct hex_word word_at(const char *text)
{
    struct hex_word word = {.digits = text};

    if ((text[0] == '0' || text[0] == '\\') && (text[1] | 0x20) == 'x')
        word.digits += 2;
    else if (text[0] == '$')
        word.digits++;
    while (hex_digit_value(word.digits[word.count]) >= 0)
        word.count++;
    word.end = word.digits + word.count;
    word.end += (*word.end | 0x20) == 'h' && word.count == 2;
    if (isalnum((unsigned char)*word.end) || *word.end == '_')
        word.count = 0;
    return word;
}

/* A dash, colon or semicolon joins bytes only with no blank beside it; else it begins a remark. */
static const char *skip_separator(const char *text)
{
    if (*text != '\0' && strchr("-:;", *text) && (text[1] == '\n' || word_at(text + 1).count > 0))
        return text + 1;
    text = skip_blanks(text, 0);
    while (*text == ',')
        text = skip_blanks(text + 1, 0);
    return text;
}

static bool is_line_end(const char *text)
{
    return *text == '\n' || *text == '\0';
}

static const char *skip_hex_words(const char *text)
{
    for (struct hex_word word; (word = word_at(text)).count > 0;)
        text = skip_separator(word.end);
    return text;
}

static void add_word(struct unpacking *unpacking, struct hex_word word, bool is_swapped)
{
    if (word.count == 1) {
        text_add_char(&unpacking->out, (char)hex_digit_value(word.digits[0]));
        return;
    }
    if (word.count % 2 != 0)
        unpacking_flaw(unpacking, FLAW_BAD_PACKING, word.digits,
                       "'%s' has an odd number of hex digits; the last is left out",
                       show_word(word.digits, word.count).text);
    for (size_t i = 0, size = word.count / 2; i < size && !unpacking->out.is_cut; i++)
        text_add_char(&unpacking->out,
                      (char)hex_pair_value(word.digits + 2 * (is_swapped ? size - 1 - i : i)));
}

/* Pasted lines */

/* Past the marks of a quotation, and a label such as "Track 1:". */
static const char *skip_label(const char *line)
{
    line = skip_blanks(line + strspn(line, "> \t`\"["), 0);

    const char *after_hex = skip_hex_words(line);

    for (size_t i = 0; after_hex - line <= 2 && i < LONGEST_LABEL && !is_line_end(line + i); i++) {
        if (line[i] == '#' || line[i] == ';' || line[i] == '/')
            break;
        if (line[i] == ':' && isblank((unsigned char)line[i + 1])) {
            const char *data = skip_blanks(line + i + 1, 0);

            return skip_hex_words(data) - data >= (int)strlen("00 00 00") ? data : line;
        }
    }
    return line;
}

/* As "9O" in "00 9O 3C 40": two characters, with only hex after them. */
static bool is_mistyped_byte(const char *text)
{
    if (!isalnum((unsigned char)text[0]) || !isalnum((unsigned char)text[1]) ||
        (hex_digit_value(text[0]) < 0 && hex_digit_value(text[1]) < 0) ||
        isalnum((unsigned char)text[2]))
        return false;

    const char *next = skip_separator(text + 2);

    return (word_at(next).count == 2 && word_at(skip_separator(next + 2)).count == 2) ||
           (is_line_end(skip_hex_words(next)) &&
            (isdigit((unsigned char)text[0]) || isdigit((unsigned char)text[1])));
}

/* A remark may begin with a word that passes for hex, as "C4 on" does. The bytes then end at the
 * wide gap before it. A sentence such as "be quick" or "2 tracks" has no bytes at all. */
static const char *end_of_bytes(const char *start)
{
    const char *last_gap = NULL;
    const char *end = start;
    const char *next = start;
    size_t digits = 0;
    size_t words = 0;
    bool has_odd_word = false;

    for (struct hex_word word; (word = word_at(next)).count > 0 || is_mistyped_byte(next);) {
        end = word.count > 0 ? word.end : next + 2;
        digits += word.count;
        words++;
        has_odd_word |= word.count % 2 != 0;
        next = skip_separator(end);
        if (*end == '\t' || (*end == ' ' && next - end > 1 && end[1] != ','))
            last_gap = end;
    }
    if (!isalpha((unsigned char)*next) || last_gap == end)
        return end;
    if (last_gap && skip_separator(word_at(skip_separator(last_gap)).end) == next)
        return last_gap;
    return (words == 1 && digits < 8) || (words == 2 && has_odd_word) ? start : end;
}

/* A remark with no mark before it, and a row of bytes after it, is more likely damage. */
static void check_remark(struct unpacking *unpacking, const char *remark)
{
    if (strchr("#;/(-=", *remark))
        return;
    for (const char *next = remark; !is_line_end(next); next++) {
        const char *end = *next == ' ' ? skip_hex_words(next + 1) : next;

        if (end - next >= (int)strlen(" 00 00 00 00") && is_line_end(end)) {
            unpacking_flaw(unpacking, FLAW_BAD_PACKING, remark,
                           "'%s' is not hex; the bytes after it on its line are not read",
                           show_word(remark, (size_t)(next - remark)).text);
            return;
        }
        next = MAX(next, end - 1);
    }
}

const char *read_hex_lines(struct unpacking *unpacking, const char *start)
{
    const char *line = start;

    for (; *line != '\0' && !unpacking->out.is_cut; line = next_line(line)) {
        const char *next = skip_label(line);
        const char *end = end_of_bytes(next);

        if (line == start && next == end)
            break;
        while (next < end && !unpacking->out.is_cut) {
            const struct hex_word word = word_at(next);

            if (word.count > 0) {
                add_word(unpacking, word, false);
            } else {
                unpacking_flaw(unpacking, FLAW_BAD_PACKING, next,
                               "'%.2s' is not a hex byte; read as 00", next);
                text_add_char(&unpacking->out, 0);
            }
            next = skip_separator(word.count > 0 ? word.end : next + 2);
        }
        if (word_at(skip_label(line)).count > 0)
            check_remark(unpacking, next);
    }
    return line;
}

/* Dumps */

struct dump {
    struct unpacking *unpacking;
    bool is_swapped;
    struct hex_word first_offset;
    int radix;          /* of the offsets; 0 until the second row shows it */
    size_t row_bytes;   /* these two are the first row's */
    size_t row_columns; /* what stands beyond them is the bytes again, as letters */
    int64_t missing_bytes;
    size_t repeated_bytes;
    bool is_repeating; /* after a row of "*" */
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

    if (offset_of(dump, second_offset, 16) == size || dump->is_repeating)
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

    while (dump->is_repeating && (int64_t)out->length < stated && !out->is_cut &&
           dump->repeated_bytes++ < MOST_REPEATED_BYTES)
        text_add_char(out, out->bytes[out->length - dump->row_bytes]);
    dump->is_repeating = false;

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
        const struct hex_word word = word_at(next);

        if (word.count < 2 || (!is_first && (out->length - before >= dump->row_bytes ||
                                             (size_t)(next - start) >= dump->row_columns)))
            break;
        add_word(dump->unpacking, word, dump->is_swapped);
        end = word.end;
        next = skip_separator(end);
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
        const struct hex_word offset = word_at(first);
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
        dump.is_repeating |= first[0] == '*' && is_line_end(skip_blanks(first + 1, 0));
    }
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
