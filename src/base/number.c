#include "base/number.h"

#include <ctype.h>

#include "base/array.h"

static const uint32_t powers_of_ten[NUMBER_MAX_DECIMALS + 1] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000,
};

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
    digits_write_nine(out, fraction * powers_of_ten[NUMBER_MAX_DECIMALS - decimals]);
    return out + decimals;
}

/* A number is written straight into a text that has room to spare, and otherwise beside it. */
static inline char *begin_number(struct text *text, char *beside)
{
    return text->length + NUMBER_MAX_BYTES < text->capacity ? text->bytes + text->length : beside;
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

void number_add_integer(struct text *text, int128 value)
{
    if ((uint128)value < BILLION && text->length + NUMBER_ROOM_FOR_DIGITS < text->capacity &&
        !text->is_cut)
        text->length =
            (size_t)(digits_write_short(text->bytes + text->length, (uint32_t)value) - text->bytes);
    else
        number_add_fixed(text, ratio_whole(value), 0);
}

static inline char *write_decimal(char *out, struct decimal value, unsigned decimals,
                                  bool keeps_zeros)
{
    if (!keeps_zeros && value.fraction == 0)
        decimals = 0;
    out = write_fraction(digits_write_whole(write_sign(out, value.is_negative), value.whole),
                         value.fraction, decimals);
    while (!keeps_zeros && decimals > 0 && out[-1] == '0')
        out--;
    return out;
}

char *number_write_any_millionths(char *out, uint64_t numerator, uint64_t denominator,
                                  bool keeps_zeros)
{
    return write_decimal(out, round_to(ratio_of(numerator, denominator), 6), 6, keeps_zeros);
}

static void add_rounded(struct text *text, struct ratio value, unsigned decimals, bool keeps_zeros)
{
    char beside[NUMBER_MAX_BYTES];
    char *start = begin_number(text, beside);

    end_number(text, start, write_decimal(start, round_to(value, decimals), decimals, keeps_zeros),
               beside);
}

void number_add_fixed(struct text *text, struct ratio value, unsigned decimals)
{
    add_rounded(text, value, decimals, true);
}

void number_add_trimmed(struct text *text, struct ratio value, unsigned decimals)
{
    add_rounded(text, value, decimals, false);
}

static char *write_sixtieths(char *out, uint128 value)
{
    *out++ = ':';
    return digits_write_triple(out, (uint32_t)(value % 60), 2);
}

void number_add_duration(struct text *text, struct ratio seconds, unsigned decimals)
{
    const struct decimal rounded = round_to(seconds, decimals);
    const uint128 minutes = rounded.whole / 60;
    char beside[NUMBER_MAX_BYTES];
    char *end = digits_write_whole(write_sign(beside, rounded.is_negative),
                                   minutes < 60 ? minutes : minutes / 60);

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
