#include "base/number.h"

#include <ctype.h>
#include <endian.h>

#include "base/array.h"

static const uint32_t powers_of_ten[NUMBER_MAX_DECIMALS + 1] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000,
};

enum {
    WORD_DIGITS = 8,
    WORD_LIMIT = 100000000,
    LONGEST_NUMBER = 80 /* a sign, 39 digits, the rest of a duration, and a word to spare */
};

/* Eight digits, each 0 to 9 in a byte, the first lowest. The halves are split side by side in one
 * word, three times over, so there is no loop and no branch to mispredict. */
static inline uint64_t spread_digits(uint32_t value)
{
    const uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    const uint64_t high_twos = (fours * 5243 >> 19) & 0x0000007F0000007F;
    const uint64_t twos = high_twos | (fours - high_twos * 100) << 16;
    const uint64_t high_ones = (twos * 103 >> 10) & 0x000F000F000F000F;

    return high_ones | (twos - high_ones * 10) << 8;
}

/* Writes a whole word, and returns the end of the last `width` digits, from 1 to 8. */
static inline char *write_word(char *out, uint64_t digits, unsigned width)
{
    const uint64_t characters = htole64((digits | 0x3030303030303030) >> 8 * (WORD_DIGITS - width));

    memcpy(out, &characters, sizeof characters);
    return out + width;
}

/* The width comes from the value, not the digits, so that what follows need not wait for them. */
static inline char *write_short(char *out, uint32_t value)
{
    const unsigned bits = 32 - (unsigned)__builtin_clz(value | 1);
    const unsigned at_least = bits * 1233 >> 12; /* 1233 / 4096 is log10(2) */

    return write_word(out, spread_digits(value),
                      at_least + ((value | 1) >= powers_of_ten[at_least]));
}

static char *write_long(char *out, uint128 value)
{
    uint32_t words[5];
    size_t count = 0;

    for (; value >= WORD_LIMIT; value /= WORD_LIMIT)
        words[count++] = (uint32_t)(value % WORD_LIMIT);
    out = write_short(out, (uint32_t)value);
    while (count > 0)
        out = write_word(out, spread_digits(words[--count]), WORD_DIGITS);
    return out;
}

static inline char *write_whole(char *out, uint128 value)
{
    return value < WORD_LIMIT ? write_short(out, (uint32_t)value) : write_long(out, value);
}

char *number_write_digits(char *out, uint64_t value)
{
    return write_whole(out, value);
}

/* A rounded value. */
struct decimal {
    uint128 whole;
    uint32_t fraction;
    bool is_negative;
};

static struct decimal round_any(struct ratio value, uint32_t scale)
{
    int128 whole = ratio_floor(value);
    const struct ratio rest =
        ratio_of(value.numerator - whole * value.denominator, value.denominator);
    const uint32_t scaled = (uint32_t)ratio_round(ratio_times(rest, scale));
    const uint32_t fraction = scaled % scale;

    whole += scaled / scale;
    if (whole >= 0)
        return (struct decimal){(uint128)whole, fraction, false};
    return (struct decimal){(uint128)-whole - (fraction != 0), (scale - fraction) % scale, true};
}

static inline struct decimal round_to(struct ratio value, unsigned decimals)
{
    const uint32_t scale = powers_of_ten[decimals];
    uint64_t scaled;

    if (value.numerator < 0 || !ratio_is_small(value))
        return round_any(value, scale);
    if (value.denominator == 1)
        return (struct decimal){(uint128)value.numerator, 0, false};

    const uint64_t denominator = (uint64_t)value.denominator;
    const uint64_t whole = (uint64_t)value.numerator / denominator;

    if (__builtin_mul_overflow((uint64_t)value.numerator % denominator, scale, &scaled) ||
        __builtin_add_overflow(scaled, denominator / 2, &scaled))
        return round_any(value, scale);

    const uint32_t fraction = (uint32_t)(scaled / denominator);

    return (struct decimal){whole + (fraction == scale), fraction == scale ? 0 : fraction, false};
}

static inline char *write_sign(char *out, bool is_negative)
{
    *out = '-';
    return out + is_negative;
}

static inline char *write_fraction(char *out, uint32_t fraction, unsigned decimals)
{
    if (decimals == 0)
        return out;
    *out++ = '.';
    if (decimals > WORD_DIGITS)
        *out++ = (char)('0' + fraction / WORD_LIMIT);
    return write_word(out, spread_digits(fraction % WORD_LIMIT), MIN(decimals, WORD_DIGITS));
}

/* A number is written straight into a text that has room to spare, and otherwise beside it. */
static inline char *begin_number(struct text *text, char *beside)
{
    return text->length + LONGEST_NUMBER < text->capacity ? text->bytes + text->length : beside;
}

static inline void end_number(struct text *text, const char *start, const char *end,
                              const char *beside)
{
    const size_t length = (size_t)(end - start);

    if (!text_reserve(text, length))
        return;
    if (start == beside)
        memcpy(text->bytes + text->length, start, length);
    text->length += length;
}

static inline void add_decimal(struct text *text, struct decimal value, unsigned decimals)
{
    char beside[LONGEST_NUMBER];
    char *start = begin_number(text, beside);
    char *end = write_whole(write_sign(start, value.is_negative), value.whole);

    end_number(text, start, write_fraction(end, value.fraction, decimals), beside);
}

void number_add_integer(struct text *text, int128 value)
{
    if ((uint128)value < WORD_LIMIT && text->length + WORD_DIGITS < text->capacity && !text->is_cut)
        text->length =
            (size_t)(write_short(text->bytes + text->length, (uint32_t)value) - text->bytes);
    else
        add_decimal(
            text, (struct decimal){value < 0 ? -(uint128)value : (uint128)value, 0, value < 0}, 0);
}

void number_add_fixed(struct text *text, struct ratio value, unsigned decimals)
{
    add_decimal(text, round_to(value, decimals), decimals);
}

void number_add_trimmed(struct text *text, struct ratio value, unsigned decimals)
{
    struct decimal rounded = round_to(value, decimals);

    for (decimals = rounded.fraction == 0 ? 0 : decimals;
         decimals > 0 && rounded.fraction % 10 == 0; decimals--)
        rounded.fraction /= 10;
    add_decimal(text, rounded, decimals);
}

static char *write_sixtieths(char *out, uint128 value)
{
    *out++ = ':';
    return write_word(out, spread_digits((uint32_t)(value % 60)), 2);
}

void number_add_duration(struct text *text, struct ratio seconds, unsigned decimals)
{
    const struct decimal rounded = round_to(seconds, decimals);
    const uint128 minutes = rounded.whole / 60;
    char beside[LONGEST_NUMBER];
    char *end =
        write_whole(write_sign(beside, rounded.is_negative), minutes < 60 ? minutes : minutes / 60);

    if (minutes >= 60)
        end = write_sixtieths(end, minutes);
    end = write_fraction(write_sixtieths(end, rounded.whole), rounded.fraction, decimals);
    end_number(text, beside, end, beside);
}

bool number_read_integer(const char **input, uint64_t *value)
{
    const char *next = *input;

    for (*value = 0; isdigit((unsigned char)*next); next++) {
        if (next - *input == NUMBER_MAX_DIGITS)
            return false;
        *value = *value * 10 + (uint64_t)(*next - '0');
    }
    if (next == *input)
        return false;
    *input = next;
    return true;
}

bool number_read_decimal(const char **input, struct ratio *value)
{
    const char *next = *input;
    uint64_t whole = 0;
    uint64_t fraction = 0;
    size_t decimals = 0;

    if (*next != '.' && !number_read_integer(&next, &whole))
        return false;
    if (*next == '.') {
        const size_t typed = strspn(++next, "0123456789");

        if (typed == 0)
            return false;
        for (; decimals < MIN(typed, NUMBER_MAX_DECIMALS); decimals++)
            fraction = fraction * 10 + (uint64_t)(next[decimals] - '0');
        fraction += typed > decimals && next[decimals] >= '5';
        next += typed;
    }
    *value = ratio_of((int128)whole * powers_of_ten[decimals] + fraction, powers_of_ten[decimals]);
    *input = next;
    return true;
}

bool number_read_duration(const char **input, struct ratio *seconds)
{
    const char *next = *input;
    struct ratio total;

    if (!number_read_decimal(&next, &total))
        return false;
    for (int colons = 0; *next == ':' && colons < 2; colons++) {
        struct ratio part;

        if (total.denominator != 1 || !isdigit((unsigned char)*++next) ||
            strtoul(next, NULL, 10) >= 60 || !number_read_decimal(&next, &part))
            return false;
        total.numerator = total.numerator * 60 * part.denominator + part.numerator;
        total.denominator = part.denominator;
    }
    *seconds = total;
    *input = next;
    return true;
}
