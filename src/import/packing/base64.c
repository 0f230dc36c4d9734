/* Base64 in either alphabet, wrapped in any way: by mail, in JSON or in a URI. */
#include <ctype.h>

#include "import/packing/chunk_walk.h"
#include "import/packing/spelled_bytes.h"

enum {
    SHORTEST_TRACK_DIGITS = 16,
    GROUP_DIGITS = 4,
    LONGEST_SEAM = 80,
    LONGEST_LINE_DIGITS = 4096
};

/* The value of the digit at `*text`, moving past it; -1 if there is none. */
static int read_digit(const char **text)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const char *next = *text;
    int digit = (unsigned char)*next++;

    if (digit == '%' && hex_pair_value(next) > 0) {
        digit = hex_pair_value(next);
        next += 2;
    } else if (digit == '\\' && strncmp(next, "u00", 3) == 0 && hex_pair_value(next + 3) > 0) {
        digit = hex_pair_value(next + 3);
        next += 5;
    } else if (digit == '\\' && *next == '/') {
        digit = (unsigned char)*next++;
    }
    if (digit == '-' || digit == '_')
        digit = digit == '-' ? '+' : '/';

    const char *found = digit != 0 ? strchr(alphabet, digit) : NULL;

    if (!found)
        return -1;
    *text = next;
    return (int)(found - alphabet);
}

static size_t count_base64_digits(const char *text, size_t most)
{
    size_t count = 0;

    while (count < most && read_digit(&text) >= 0)
        count++;
    return count;
}

/* Past white space, a line break in JSON, the marks of a quoted mail, and the seam of two strings
 * that a program joins. */
static const char *skip_wrapping(const char *text)
{
    for (;;) {
        text = skip_blanks(text, 0);
        if (*text == '\n') {
            text += 1 + strspn(text + 1, "> ");
            text += strncmp(text, "// ", 3) == 0 ? 3 : 0;
        } else if (*text == '\\' && (text[1] == 'n' || text[1] == 'r' || text[1] == '\n')) {
            text += 2;
        } else if (*text == '"' || *text == '\'') {
            const char *other = text + 1 + strspn(text + 1, " \t\n+");

            if (*other != *text)
                return text;
            text = other + 1;
        } else {
            return text;
        }
    }
}

/* Past any other short marks between two lines, such as "&#13;", "<br>" or "', b'". The next line
 * must have whole groups of digits, or a mark may stand for a lost one. Only after a first seam may
 * it be short. Without such a line, this is skip_wrapping. */
static const char *skip_seam(const char *text, size_t *least_digits)
{
    bool has_break = false;

    for (const char *next = text; *next != '\0' && *next != '=' && next - text < LONGEST_SEAM;) {
        const char *end = next;
        size_t count = 0;

        while (count < LONGEST_LINE_DIGITS && read_digit(&end) >= 0)
            count++;
        count += count > 0 ? strspn(end, "=") : 0;
        if (count >= GROUP_DIGITS) {
            if (!has_break || count < *least_digits || count % GROUP_DIGITS != 0)
                break;
            *least_digits = GROUP_DIGITS;
            return next;
        }
        has_break |= *next == '\n' || *next == '<';
        next = MAX(end, next + 1);
    }
    return skip_wrapping(text);
}

/* Data needs no padding at its end, so words may follow it directly. */
static bool is_past_the_data(const struct text *out, const char *next)
{
    return strncmp(next, "--", 2) == 0 ||
           (out->length >= 3 && memcmp(out->bytes + out->length - 3, "\xFF\x2F\0", 3) == 0 &&
            count_base64_digits(next, SHORTEST_TRACK_DIGITS) < SHORTEST_TRACK_DIGITS);
}

const char *read_base64(struct unpacking *unpacking, const char *start)
{
    struct text *out = &unpacking->out;
    const char *next = start;
    uint32_t bits = 0;
    unsigned bit_count = 0;
    struct chunk_walk walk = {0};
    size_t least_digits = SHORTEST_TRACK_DIGITS;

    while (!out->is_cut) {
        const int digit = read_digit(&next);

        if (digit < 0) {
            const char *resumed = skip_wrapping(next);

            if (count_base64_digits(resumed, 1) == 0 && bit_count == 0 &&
                !chunk_walk_has_song(&walk, out))
                resumed = skip_seam(next, &least_digits);
            if (resumed == next || is_past_the_data(out, resumed))
                break;
            next = resumed;
            continue;
        }
        bits = (bits & 0xFF) << 6 | (uint32_t)digit;
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            text_add_char(out, (char)(bits >> bit_count));
        }
    }
    if (!strchr("=%\\\"'`<), \t\n", *next) && count_base64_digits(next + 1, 4) == 4)
        unpacking_flaw(unpacking, FLAW_BAD_PACKING, next,
                       "'%s' is not a base64 digit; the rest is not read",
                       quotation_of(next, 1).text);
    return next;
}
