#include "base/ratio.h"

enum {
    FRACTION_BITS = 64,
    VALUE_BITS = 124
};

/* Holds the product of two terms, or the sum of two products. */
struct uint256 {
    uint128 high;
    uint128 low;
};

static uint128 magnitude(int128 value)
{
    return value < 0 ? -(uint128)value : (uint128)value;
}

static int128 common_divisor(int128 first, int128 second)
{
    uint128 a = magnitude(first);
    uint128 b = magnitude(second);

    while (b != 0) {
        const uint128 rest = a % b;
        a = b;
        b = rest;
    }
    return (int128)a;
}

static struct uint256 long_add(struct uint256 a, struct uint256 b)
{
    const uint128 low = a.low + b.low;
    return (struct uint256){a.high + b.high + (low < a.low), low};
}

static struct uint256 long_subtract(struct uint256 a, struct uint256 b)
{
    return (struct uint256){a.high - b.high - (a.low < b.low), a.low - b.low};
}

static int long_compare(struct uint256 a, struct uint256 b)
{
    if (a.high != b.high)
        return a.high < b.high ? -1 : 1;
    return (a.low > b.low) - (a.low < b.low);
}

/* The product of the two magnitudes. */
static inline __attribute__((always_inline)) struct uint256 long_product(int128 first,
                                                                         int128 second)
{
    const uint128 a = magnitude(first);
    const uint128 b = magnitude(second);
    const uint128 cross = (a >> 64) * (uint64_t)b + (b >> 64) * (uint64_t)a;
    const struct uint256 ends = {(a >> 64) * (b >> 64), (uint128)(uint64_t)a * (uint64_t)b};

    return long_add(ends, (struct uint256){cross >> 64, cross << 64});
}

/* One step of long division: brings `bit` down and returns the next bit of the quotient. */
static unsigned divide_step(struct uint256 *rest, unsigned bit, struct uint256 divisor)
{
    *rest = long_add(*rest, *rest);
    rest->low |= bit;
    if (long_compare(*rest, divisor) < 0)
        return 0;
    *rest = long_subtract(*rest, divisor);
    return 1;
}

/* The quotient, with as many of FRACTION_BITS as fit beside its whole part. */
static struct ratio rounded_quotient(struct uint256 dividend, struct uint256 divisor, bool negative)
{
    const int128 largest = (int128)1 << VALUE_BITS;
    struct uint256 rest = {0, 0};
    struct ratio result = {0, 1};

    for (int bit = 255; bit >= 0; bit--) {
        const uint128 word = bit >= 128 ? dividend.high : dividend.low;

        result.numerator =
            2 * result.numerator + divide_step(&rest, (unsigned)(word >> bit % 128) & 1, divisor);
        if (result.numerator >= largest)
            return ratio_whole(negative ? -largest : largest);
    }
    for (int bit = 0; bit < FRACTION_BITS && result.numerator < largest / 2; bit++) {
        result.numerator = 2 * result.numerator + divide_step(&rest, 0, divisor);
        result.denominator *= 2;
    }
    result.numerator += divide_step(&rest, 0, divisor);
    if (negative)
        result.numerator = -result.numerator;
    return result;
}

/* Keeps two bits spare, so that callers may negate or double a term. */
static bool product_fits(int128 a, int128 b, int128 *product)
{
    const struct uint256 whole = long_product(a, b);

    if (whole.high != 0 || whole.low >> (VALUE_BITS + 1) != 0)
        return false;
    *product = a * b;
    return true;
}

static bool add_exactly(struct ratio a, struct ratio b, struct ratio *sum)
{
    const int128 shared = a.denominator == b.denominator
                              ? a.denominator
                              : common_divisor(a.denominator, b.denominator);
    int128 left;
    int128 right;

    if (!product_fits(a.numerator, b.denominator / shared, &left) ||
        !product_fits(b.numerator, a.denominator / shared, &right))
        return false;
    sum->numerator = left + right;
    return product_fits(a.denominator / shared, b.denominator, &sum->denominator);
}

struct ratio ratio_add_large(struct ratio a, struct ratio b)
{
    struct ratio sum;

    if (add_exactly(a, b, &sum) || add_exactly(ratio_reduce(a), ratio_reduce(b), &sum))
        return sum;

    const struct uint256 left = long_product(a.numerator, b.denominator);
    const struct uint256 right = long_product(b.numerator, a.denominator);
    const struct uint256 divisor = long_product(a.denominator, b.denominator);

    if ((a.numerator < 0) == (b.numerator < 0))
        return rounded_quotient(long_add(left, right), divisor, a.numerator < 0);
    if (long_compare(left, right) >= 0)
        return rounded_quotient(long_subtract(left, right), divisor, a.numerator < 0);
    return rounded_quotient(long_subtract(right, left), divisor, b.numerator < 0);
}

static bool multiply_exactly(struct ratio a, struct ratio b, struct ratio *product)
{
    return product_fits(a.numerator, b.numerator, &product->numerator) &&
           product_fits(a.denominator, b.denominator, &product->denominator);
}

struct ratio ratio_multiply_large(struct ratio a, struct ratio b)
{
    struct ratio product;

    if (multiply_exactly(a, b, &product))
        return product;
    a = ratio_reduce(a);
    b = ratio_reduce(b);
    if (multiply_exactly(ratio_reduce(ratio_of(a.numerator, b.denominator)),
                         ratio_reduce(ratio_of(b.numerator, a.denominator)), &product))
        return product;
    return rounded_quotient(long_product(a.numerator, b.numerator),
                            long_product(a.denominator, b.denominator),
                            (a.numerator < 0) != (b.numerator < 0));
}

int ratio_compare_large(struct ratio a, struct ratio b)
{
    if ((a.numerator < 0) != (b.numerator < 0))
        return a.numerator < 0 ? -1 : 1;

    const int order = long_compare(long_product(a.numerator, b.denominator),
                                   long_product(b.numerator, a.denominator));
    return a.numerator < 0 ? -order : order;
}

int128 ratio_round(struct ratio r)
{
    const int128 floor = ratio_floor(r);
    const int128 rest = r.numerator - floor * r.denominator;

    return floor + (rest >= r.denominator - rest);
}

struct ratio ratio_reduce(struct ratio r)
{
    const int128 divisor = common_divisor(r.numerator, r.denominator);

    return divisor > 1 ? ratio_of(r.numerator / divisor, r.denominator / divisor) : r;
}

struct ratio ratio_bound_denominator(struct ratio r)
{
    r = ratio_reduce(r);
    if (r.denominator <= (int128)1 << FRACTION_BITS)
        return r;
    return rounded_quotient(long_product(r.numerator, 1), long_product(r.denominator, 1),
                            r.numerator < 0);
}

/* A sum that has been rounded once stays so, and then needs no common divisors. */
struct ratio ratio_add_bounded(struct ratio a, struct ratio b)
{
    const int128 one = (int128)1 << FRACTION_BITS;

    if (a.denominator == one && magnitude(a.numerator) >> (VALUE_BITS - 2) == 0 &&
        ratio_is_small(b) && magnitude(b.numerator) >> (VALUE_BITS - 2 - FRACTION_BITS) == 0)
        return ratio_of(a.numerator + ratio_round(ratio_of(b.numerator * one, b.denominator)), one);
    return ratio_bound_denominator(ratio_add(a, b));
}

double ratio_approximate(struct ratio r)
{
    return (double)r.numerator / (double)r.denominator;
}
