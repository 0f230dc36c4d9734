/* Base64 in either alphabet, wrapped in any way: by mail, in JSON or in a URI. */
#include <ctype.h>

#include "import/packing/spelled_bytes.h"

enum {
    SHORTEST_TRACK_DIGITS = 16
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

static size_t count_digits(const char *text, size_t most)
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

/* Data needs no padding at its end, so words may follow it directly. */
static bool is_past_the_data(const struct text *out, const char *next)
{
    return strncmp(next, "--", 2) == 0 ||
           (out->length >= 3 && memcmp(out->bytes + out->length - 3, "\xFF\x2F\0", 3) == 0 &&
            count_digits(next, SHORTEST_TRACK_DIGITS) < SHORTEST_TRACK_DIGITS);
}

const char *read_base64(struct unpacking *unpacking, const char *start)
{
    struct text *out = &unpacking->out;
    const char *next = start;
    uint32_t bits = 0;
    unsigned bit_count = 0;

    while (!out->is_cut) {
        const int digit = read_digit(&next);

        if (digit < 0) {
            const char *resumed = skip_wrapping(next);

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
    if (!strchr("=%\"'`<), \t\n", *next) && count_digits(next + 1, 4) == 4)
        unpacking_flaw(unpacking, FLAW_BAD_PACKING, next,
                       "'%s' is not a base64 digit; the rest is not read", show_word(next, 1).text);
    return next;
}
