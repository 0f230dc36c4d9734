/* number.h - exact numbers to decimal digits and back. */
#pragma once

#include "base/digits.h"
#include "base/text.h"

enum {
    NUMBER_MAX_DECIMALS = 9,
    NUMBER_MAX_DIGITS = 18,
    NUMBER_ROOM_FOR_DIGITS = 21, /* the most of 64 bits, and a byte to spare */
    NUMBER_MAX_BYTES = 80 /* a sign, 39 digits, the rest of a duration, and a word to spare */
};

/* The general case of the next. */
char *number_write_any_millionths(char *out, uint64_t numerator, uint64_t denominator,
                                  bool keeps_zeros);

/* Writes six decimals, or at most six, and returns their end. It may use all of NUMBER_MAX_BYTES.
 * Division is most of the cost, and the usual values need only one that is not by a constant. */
static inline __attribute__((always_inline)) char *
number_write_millionths(char *out, uint64_t numerator, uint64_t denominator, bool keeps_zeros)
{
    uint64_t millionths;

    if (denominator == 1 && !keeps_zeros)
        return digits_write_whole(out, numerator);
    if (denominator % MILLION == 0 && numerator >> 62 == 0)
        millionths = (numerator + denominator / MILLION / 2) / (denominator / MILLION);
    else if (numerator >> 42 == 0)
        millionths = (numerator * MILLION + denominator / 2) / denominator;
    else
        return number_write_any_millionths(out, numerator, denominator, keeps_zeros);
    out = digits_write_millionths(out, millionths);
    return keeps_zeros ? out : out - digits_spare_in_millionths(millionths);
}

void number_add_integer(struct text *text, int128 value);

/* Exactly `decimals` decimals, rounded half up: "2.500000". */
void number_add_fixed(struct text *text, struct ratio value, unsigned decimals);

/* At most `decimals` decimals: "2.5", "400". */
void number_add_trimmed(struct text *text, struct ratio value, unsigned decimals);

/* Seconds as "1:23.500", or "1:02:03.000" from an hour on. */
void number_add_duration(struct text *text, struct ratio seconds, unsigned decimals);

/* The readers take a number from the front of `*input` and move past it. They return false, and
 * do not move, if there is none, or it has more digits than the limit above. */
bool number_read_integer(const char **input, uint64_t *value);

/* "12", "12.5" or ".5". The denominator is ten to the number of decimals typed. Past the limit
 * above they are rounded, which takes the noise off a pasted 0.30000000000000004. */
bool number_read_decimal(const char **input, struct ratio *value);

/* "83.5", "1:23.5" or "0:01:23.5", as seconds. The denominator is as for a decimal. */
bool number_read_duration(const char **input, struct ratio *seconds);
