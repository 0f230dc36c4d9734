/* Hex as it is pasted, with remarks beside and between its lines. */
#include <ctype.h>

#include "base/unicode.h"
#include "import/packing/chunk_walk.h"
#include "import/packing/hex_words.h"
#include "import/packing/spelled_bytes.h"

enum {
    LONGEST_LABEL = 40,
    LONGEST_ROW_BYTES = 64
};

/* What to do with bytes that stand among words, as in "Delta: 60" or "and then 00 FF 2F 00". */
enum loose_bytes {
    LOOSE_SKIPPED,
    LOOSE_READ,
    LOOSE_REPORTED
};

static const char *skip_hex_words(const char *text)
{
    for (struct hex_word word; (word = hex_word_at(text)).count > 0;)
        text = skip_hex_separator(word.end);
    return text;
}

/* Past the marks of a quotation, the number of a list's item, and a label such as "Track 1:". */
static const char *skip_label(const char *line)
{
    line = skip_blanks(line + strspn(line, "> \t`\"["), 0);

    const size_t digits = strspn(line, "0123456789");

    if (digits > 0 && (line[digits] == '.' || line[digits] == ')') && line[digits + 1] == ' ')
        line = skip_blanks(line + digits + 1, 0);

    if (hex_word_at(line).count == 2 && strncmp(line + 2, ":\n", 2) == 0)
        return line + 3;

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

    const char *next = skip_hex_separator(text + 2);

    return (hex_word_at(next).count == 2 && hex_word_at(skip_hex_separator(next + 2)).count == 2) ||
           (is_line_end(skip_hex_words(next)) &&
            (isdigit((unsigned char)text[0]) || isdigit((unsigned char)text[1])));
}

/* Whether the rest of the line shows the bytes before `end` again, as a hex editor does. Editors
 * differ in what stands for an unprintable byte. */
static bool is_column_of_letters(const char *start, const char *end)
{
    const char *letter = skip_blanks(end, 0);
    const char *line_end = letter + strnlen(letter, 4 * LONGEST_ROW_BYTES);
    size_t characters = 0;
    size_t bytes = 0;
    bool has_match = false;

    for (const char *next = letter; next < line_end; next++) {
        line_end = *next == '\n' ? next : line_end;
        characters += *next != '\n' && *next != '|' && !unicode_is_continuation((uint8_t)*next);
    }
    for (struct hex_word word; start < end && (word = hex_word_at(start)).count > 0;
         start = skip_hex_separator(word.end)) {
        for (size_t i = 0; i + 1 < word.count; i += 2, bytes++) {
            const int byte = hex_pair_value(word.digits + i);

            if (byte <= ' ' || byte > '~')
                continue;
            letter = memchr(letter, byte, (size_t)(line_end - letter));
            if (!letter)
                return false;
            letter++;
            has_match = true;
        }
    }
    return has_match && characters <= bytes;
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

    for (struct hex_word word; (word = hex_word_at(next)).count > 0 || is_mistyped_byte(next);) {
        end = word.count > 0 ? word.end : next + 2;
        digits += word.count;
        words++;
        has_odd_word |= word.count % 2 != 0;
        next = skip_hex_separator(end);
        if (*end == '\t' || (*end == ' ' && next - end > 1 && end[1] != ','))
            last_gap = end;
        if (last_gap == end && words <= LONGEST_ROW_BYTES && is_column_of_letters(start, end))
            return end;
    }
    if (!isalpha((unsigned char)*next) || last_gap == end)
        return end;
    if (last_gap && skip_hex_separator(hex_word_at(skip_hex_separator(last_gap)).end) == next)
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
                           quotation_of(remark, (size_t)(next - remark)).text);
            return;
        }
        next = MAX(next, end - 1);
    }
}

/* A byte after a label, or two in a row, before any marked remark. NULL if there are none. */
static const char *find_loose_bytes(const char *line)
{
    for (const char *next = line; !is_line_end(next) && !strchr("#;/", *next); next++) {
        const struct hex_word word = hex_word_at(next + 1);

        if (isblank((unsigned char)*next) && word.count > 0 && word.count % 2 == 0 &&
            ((next > line && next[-1] == ':') ||
             hex_word_at(skip_hex_separator(word.end)).count == 2))
            return end_of_bytes(next + 1) > next + 1 ? next + 1 : NULL;
    }
    return NULL;
}

/* Returns where any remark begins. */
static const char *add_bytes(struct unpacking *unpacking, const char *next, const char *end)
{
    while (next < end && !unpacking->out.is_cut) {
        const struct hex_word word = hex_word_at(next);

        if (word.count > 0) {
            hex_word_add(unpacking, word, false);
        } else {
            unpacking_flaw(unpacking, FLAW_BAD_PACKING, next,
                           "'%.2s' is not a hex byte; read as 00", next);
            text_add_char(&unpacking->out, 0);
        }
        next = skip_hex_separator(word.count > 0 ? word.end : next + 2);
    }
    return next;
}

static bool spells_tag(const char *start, const char *end, const char *tag)
{
    struct unpacking probe = {.out = TEXT_ON_STACK(UNPACKING_PROBE_BYTES)};

    add_bytes(&probe, start, end);
    return begins_with_tag(&probe.out, tag);
}

/* After a whole song, only another track or an unbroken run of plain hex is more of the file. */
static const char *read_lines(struct unpacking *unpacking, const char *start,
                              enum loose_bytes loose)
{
    struct chunk_walk walk = {0};
    bool follows_bytes = false;
    const char *line = start;

    for (; *line != '\0' && !unpacking->out.is_cut; line = next_line(line)) {
        const bool is_whole = chunk_walk_has_song(&walk, &unpacking->out);
        const char *first = skip_label(line);
        const char *end = end_of_bytes(first);
        const char *found =
            first == end && loose != LOOSE_SKIPPED && !is_whole ? find_loose_bytes(line) : NULL;

        if (line == start
                ? first == end
                : begins_with_tag(&unpacking->out, "MThd") && spells_tag(first, end, "MThd"))
            break;
        if (follows_bytes && !is_whole && is_repeat_mark(line) &&
            (loose == LOOSE_REPORTED || !begins_with_tag(&unpacking->out, "MThd")))
            unpacking_flaw_repeat(unpacking, line);
        if (found && loose == LOOSE_READ)
            end = end_of_bytes(first = found);
        else if (found)
            unpacking_flaw(unpacking, FLAW_BAD_PACKING, found,
                           "these bytes stand among words, and are not read; if they belong to the "
                           "song, put them on a line of their own");
        if (is_whole && !spells_tag(first, end, "MTrk") &&
            !(follows_bytes &&
              (is_line_end(skip_hex_words(first)) || is_column_of_letters(first, end)))) {
            follows_bytes = false;
            continue;
        }

        const char *remark = add_bytes(unpacking, first, end);

        follows_bytes = first < end;
        if (hex_word_at(first).count > 0 && !is_column_of_letters(first, end))
            check_remark(unpacking, remark);
    }
    return line;
}

/* Every word of hex digits, wherever lines and marks cut them, up to the end of a song. */
static const char *read_all_digits(struct unpacking *unpacking, const char *start)
{
    struct chunk_walk walk = {0};
    const char *next = start;
    int high = -1;

    while (*next != '\0' && !unpacking->out.is_cut &&
           !chunk_walk_has_song(&walk, &unpacking->out)) {
        const struct hex_word word = hex_word_at(next);

        for (size_t i = 0; i < word.count; i++) {
            if (high >= 0)
                text_add_char(&unpacking->out, (char)(16 * high + hex_digit_value(word.digits[i])));
            high = high >= 0 ? -1 : hex_digit_value(word.digits[i]);
        }
        next = word.count > 0 ? word.end : next + 1;
        while (isalnum((unsigned char)next[-1]) && isalnum((unsigned char)*next))
            next++;
    }
    return next;
}

static const char *read_plain_lines(struct unpacking *unpacking, const char *start)
{
    return read_lines(unpacking, start, LOOSE_SKIPPED);
}

static const char *read_loose_lines(struct unpacking *unpacking, const char *start)
{
    return read_lines(unpacking, start, LOOSE_READ);
}

/* The most careful reading that makes the lengths of the chunks fit is taken. */
const char *read_hex_lines(struct unpacking *unpacking, const char *start)
{
    static const char *(*const readings[])(struct unpacking *, const char *) = {
        read_plain_lines, read_loose_lines, read_all_digits};

    if (!unpacking->flaws)
        return read_plain_lines(unpacking, start);
    for (size_t i = 0; i < COUNT_OF(readings); i++) {
        struct unpacking trial = {0};

        readings[i](&trial, start);

        const bool fits = chunk_walk_has_song(&(struct chunk_walk){0}, &trial.out) ||
                          (i == 0 && !begins_with_tag(&trial.out, "MThd"));

        text_free(&trial.out);
        if (fits)
            return readings[i](unpacking, start);
    }
    return read_lines(unpacking, start, LOOSE_REPORTED);
}
