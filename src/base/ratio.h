/* ratio.h - exact fractions in 128 bits.
 *
 * The denominator is positive. Terms are reduced only when they would overflow, so compare with
 * ratio_compare, never member by member. A result whose lowest terms still do not fit is rounded
 * to 2^-64, and one past 2^124 stops there. In a song only SMPTE division gets that far.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

__extension__ typedef __int128 int128;
__extension__ typedef unsigned __int128 uint128;

struct ratio {
    int128 numerator;
    int128 denominator;
};

static inline struct ratio ratio_of(int128 numerator, int128 denominator)
{
    return (struct ratio){numerator, denominator};
}

static inline struct ratio ratio_whole(int128 value)
{
    return (struct ratio){value, 1};
}

/* The general cases of the inline functions below. */
struct ratio ratio_add_large(struct ratio a, struct ratio b);
struct ratio ratio_multiply_large(struct ratio a, struct ratio b);
int ratio_compare_large(struct ratio a, struct ratio b);

/* Whether products of these terms, and the sum of two such products, cannot overflow. */
static inline bool ratio_is_small(struct ratio r)
{
    return r.numerator == (int64_t)r.numerator && r.denominator == (int64_t)r.denominator;
}

static inline int128 ratio_small_product(int128 a, int128 b)
{
    return (int128)(int64_t)a * (int64_t)b;
}

static inline struct ratio ratio_add(struct ratio a, struct ratio b)
{
    if (!ratio_is_small(a) || !ratio_is_small(b))
        return ratio_add_large(a, b);
    if (a.denominator == b.denominator)
        return ratio_of(a.numerator + b.numerator, a.denominator);
    return ratio_of(ratio_small_product(a.numerator, b.denominator) +
                        ratio_small_product(b.numerator, a.denominator),
                    ratio_small_product(a.denominator, b.denominator));
}

static inline struct ratio ratio_subtract(struct ratio a, struct ratio b)
{
    return ratio_add(a, ratio_of(-b.numerator, b.denominator));
}

static inline struct ratio ratio_multiply(struct ratio a, struct ratio b)
{
    if (!ratio_is_small(a) || !ratio_is_small(b))
        return ratio_multiply_large(a, b);
    return ratio_of(ratio_small_product(a.numerator, b.numerator),
                    ratio_small_product(a.denominator, b.denominator));
}

static inline struct ratio ratio_times(struct ratio r, int128 factor)
{
    return ratio_multiply(r, ratio_whole(factor));
}

/* `b` must not be zero. */
static inline struct ratio ratio_divide(struct ratio a, struct ratio b)
{
    return ratio_multiply(a, b.numerator < 0 ? ratio_of(-b.denominator, -b.numerator)
                                             : ratio_of(b.denominator, b.numerator));
}

/* Negative, zero or positive as `a` is below, at or above `b`. */
static inline int ratio_compare(struct ratio a, struct ratio b)
{
    if (!ratio_is_small(a) || !ratio_is_small(b))
        return ratio_compare_large(a, b);
    const int128 left = ratio_small_product(a.numerator, b.denominator);
    const int128 right = ratio_small_product(b.numerator, a.denominator);
    return (left > right) - (left < right);
}

static inline struct ratio ratio_max(struct ratio a, struct ratio b)
{
    return ratio_compare(a, b) >= 0 ? a : b;
}

static inline struct ratio ratio_min(struct ratio a, struct ratio b)
{
    return ratio_compare(a, b) <= 0 ? a : b;
}

static inline int128 ratio_floor(struct ratio r)
{
    if (r.denominator == 1)
        return r.numerator;
    if (r.numerator >= 0 && ratio_is_small(r))
        return (uint64_t)r.numerator / (uint64_t)r.denominator;
    return r.numerator / r.denominator - (r.numerator % r.denominator < 0);
}

static inline int128 ratio_ceiling(struct ratio r)
{
    const int128 floor = ratio_floor(r);
    return floor + (floor * r.denominator != r.numerator);
}

static inline bool ratio_is_whole(struct ratio r)
{
    return ratio_floor(r) * r.denominator == r.numerator;
}

static inline struct ratio ratio_absolute(struct ratio r)
{
    return ratio_of(r.numerator < 0 ? -r.numerator : r.numerator, r.denominator);
}

/* The nearest whole number; a half goes up. */
int128 ratio_round(struct ratio r);

struct ratio ratio_reduce(struct ratio r);

/* `r` in lowest terms if that denominator is at most 2^64, and else rounded to 2^-64. */
struct ratio ratio_bound_denominator(struct ratio r);

/* The same of a sum, and quick for a running one. */
struct ratio ratio_add_bounded(struct ratio a, struct ratio b);

/* For plots and estimates only: nothing that is shown as a time may pass through here. */
double ratio_approximate(struct ratio r);
