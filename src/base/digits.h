/* digits.h - whole numbers and millionths as digits, inline for lists of millions of them.
 *
 * Each writes at `out`, returns the end, and may scribble on the three bytes after that.
 */
#pragma once

#include <string.h>

#include "base/ratio.h"

enum {
    MILLION = 1000000,
    BILLION = 1000 * MILLION
};

/* "000" to "999". Looking digits up is twice as quick as working them out. */
extern const char digit_triples[];

/* The last `width` digits of a value below 1000. */
static inline char *digits_write_triple(char *out, uint32_t value, unsigned width)
{
    memcpy(out, &digit_triples[3 * (size_t)value + 3 - width], 4);
    return out + width;
}

/* Below 1000, with no zeros in front. */
static inline char *digits_write_tiny(char *out, uint32_t value)
{
    return digits_write_triple(out, value, 1U + (value >= 10) + (value >= 100));
}

static inline char *digits_write_six(char *out, uint32_t value)
{
    return digits_write_triple(digits_write_triple(out, value / 1000, 3), value % 1000, 3);
}

static inline char *digits_write_nine(char *out, uint32_t value)
{
    return digits_write_six(digits_write_triple(out, value / MILLION, 3), value % MILLION);
}

/* Below a billion. */
static inline __attribute__((always_inline)) char *digits_write_short(char *out, uint32_t value)
{
    if (value < 1000)
        return digits_write_tiny(out, value);
    if (value < MILLION)
        return digits_write_triple(digits_write_tiny(out, value / 1000), value % 1000, 3);
    return digits_write_six(digits_write_tiny(out, value / MILLION), value % MILLION);
}

char *digits_write_long(char *out, uint128 value);

static inline __attribute__((always_inline)) char *digits_write_whole(char *out, uint128 value)
{
    return value < BILLION ? digits_write_short(out, (uint32_t)value)
                           : digits_write_long(out, value);
}

/* With six decimals. */
static inline __attribute__((always_inline)) char *digits_write_millionths(char *out,
                                                                           uint64_t millionths)
{
    out = digits_write_whole(out, millionths / MILLION);
    *out = '.';
    return digits_write_six(out + 1, (uint32_t)(millionths % MILLION));
}

/* How many bytes the zeros at the end of those take, with the point if no decimal is left. It has
 * no branch, since that cannot be predicted. */
static inline unsigned digits_spare_in_millionths(uint64_t millionths)
{
    const uint32_t fraction = (uint32_t)(millionths % MILLION);
    const bool has_three = fraction % 1000 == 0;
    const uint32_t rest = has_three ? fraction / 1000 : fraction;

    return 3U * has_three + (rest % 10 == 0) + (rest % 100 == 0) + 2U * (fraction == 0);
}
