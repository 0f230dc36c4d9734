#include "base/number.h"

#include <ctype.h>

static const uint32_t powers_of_ten[NUMBER_MAX_DECIMALS + 1] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000,
};

static unsigned count_digits(uint64_t value)
{
    unsigned count = 1;

    for (; value >= 10000; value /= 10000)
        count += 4;
    return count + (value >= 10) + (value >= 100) + (value >= 1000);
}

/* Writes the low `width` digits, two at a time. */
static char *write_padded(char *out, uint64_t value, unsigned width)
{
    static const char pairs[] = "00010203040506070809101112131415161718192021222324"
                                "25262728293031323334353637383940414243444546474849"
                                "50515253545556575859606162636465666768697071727374"
                                "75767778798081828384858687888990919293949596979899";
    unsigned left = width;

    for (; left >= 2; left -= 2, value /= 100)
        memcpy(out + left - 2, pairs + 2 * (value % 100), 2);
    if (left == 1)
        out[0] = (char)('0' + value % 10);
    return out + width;
}

char *number_write_digits(char *out, uint64_t value)
{
    return write_padded(out, value, count_digits(value));
}

static void add_padded(struct text *text, uint64_t value, unsigned width)
{
    if (text_reserve(text, width)) {
        write_padded(text->bytes + text->length, value, width);
        text->length += width;
    }
}

void number_add_integer(struct text *text, int128 value)
{
    const uint64_t split = UINT64_C(10000000000000000000);
    const uint128 size = value < 0 ? -(uint128)value : (uint128)value;

    if (value < 0)
        text_add_char(text, '-');
    if (size <= UINT64_MAX) {
        add_padded(text, (uint64_t)size, count_digits((uint64_t)size));
    } else {
        const uint64_t high = (uint64_t)(size / split);

        add_padded(text, high, count_digits(high));
        add_padded(text, (uint64_t)(size % split), UINT64_MAX_DIGITS - 1);
    }
}

/* A rounded value without its sign, which has been written. */
struct rounded {
    int128 whole;
    uint32_t fraction;
};

static struct rounded add_sign_and_round(struct text *text, struct ratio value, unsigned decimals)
{
    const uint32_t scale = powers_of_ten[decimals];
    int128 whole = ratio_floor(value);
    const struct ratio rest =
        ratio_of(value.numerator - whole * value.denominator, value.denominator);
    uint32_t fraction = rest.numerator == 0 ? 0 : (uint32_t)ratio_round(ratio_times(rest, scale));

    if (fraction == scale) {
        whole++;
        fraction = 0;
    }
    if (whole >= 0)
        return (struct rounded){whole, fraction};
    text_add_char(text, '-');
    if (fraction == 0)
        return (struct rounded){-whole, 0};
    return (struct rounded){-whole - 1, scale - fraction};
}

static void add_fraction(struct text *text, uint32_t fraction, unsigned decimals)
{
    if (decimals > 0) {
        text_add_char(text, '.');
        add_padded(text, fraction, decimals);
    }
}

void number_add_fixed(struct text *text, struct ratio value, unsigned decimals)
{
    const struct rounded rounded = add_sign_and_round(text, value, decimals);

    number_add_integer(text, rounded.whole);
    add_fraction(text, rounded.fraction, decimals);
}

void number_add_trimmed(struct text *text, struct ratio value, unsigned decimals)
{
    struct rounded rounded = add_sign_and_round(text, value, decimals);

    number_add_integer(text, rounded.whole);
    if (rounded.fraction == 0)
        return;
    for (; rounded.fraction % 10 == 0; decimals--)
        rounded.fraction /= 10;
    add_fraction(text, rounded.fraction, decimals);
}

void number_add_duration(struct text *text, struct ratio seconds, unsigned decimals)
{
    const struct rounded rounded = add_sign_and_round(text, seconds, decimals);
    const int128 minutes = rounded.whole / 60;

    if (minutes >= 60) {
        number_add_integer(text, minutes / 60);
        text_add_char(text, ':');
        add_padded(text, (uint64_t)(minutes % 60), 2);
    } else {
        number_add_integer(text, minutes);
    }
    text_add_char(text, ':');
    add_padded(text, (uint64_t)(rounded.whole % 60), 2);
    add_fraction(text, rounded.fraction, decimals);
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
    uint32_t scale = 1;

    if (*next != '.' && !number_read_integer(&next, &whole))
        return false;
    if (*next == '.') {
        const char *first_decimal = ++next;

        if (!number_read_integer(&next, &fraction) || next - first_decimal > NUMBER_MAX_DECIMALS)
            return false;
        scale = powers_of_ten[next - first_decimal];
    }
    *value = ratio_of((int128)whole * scale + fraction, scale);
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

        next++;
        if (total.denominator != 1 || !number_read_decimal(&next, &part) || ratio_floor(part) >= 60)
            return false;
        total.numerator = total.numerator * 60 * part.denominator + part.numerator;
        total.denominator = part.denominator;
    }
    *seconds = total;
    *input = next;
    return true;
}
