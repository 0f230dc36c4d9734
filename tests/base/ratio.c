#include "support/numbers.h"

#define POWER(bits) ((int128)1 << (bits))

static int128 random_bits(struct random *random, unsigned most_bits)
{
    const uint128 high = random_next(random);

    return 1 + (int128)((high << 64 | random_next(random)) >>
                        (128 - random_between(random, 1, most_bits)));
}

/* The same value in terms too large for the quick paths. */
static struct ratio inflated(struct random *random, struct ratio value)
{
    const int128 factor = random_bits(random, 100);

    return ratio_of(value.numerator * factor, value.denominator * factor);
}

static struct ratio random_small(struct random *random)
{
    const int128 numerator = (int128)random_below(random, 2000001) - 1000000;

    return ratio_of(numerator, random_between(random, 1, 1000000));
}

static const struct {
    int numerator, denominator, floor, ceiling, rounded;
} roundings[] = {
    {7, 2, 3, 4, 4},  {-7, 2, -4, -3, -3}, {6, 3, 2, 2, 2},    {-6, 3, -2, -2, -2},
    {10, 3, 3, 4, 3}, {-1, 3, -1, 0, 0},   {-2, 3, -1, 0, -1}, {0, 5, 0, 0, 0},
};

TEST_EACH(rounds_down_up_and_half_up, roundings)
{
    for (unsigned bits = 0; bits <= 100; bits += 100) {
        const struct ratio value =
            ratio_of(row->numerator * POWER(bits), row->denominator * POWER(bits));

        ck_assert_int_eq(ratio_floor(value), row->floor);
        ck_assert_int_eq(ratio_ceiling(value), row->ceiling);
        ck_assert_int_eq(ratio_round(value), row->rounded);
        ck_assert(ratio_is_whole(value) == (row->floor == row->ceiling));
    }
}

TEST_SEEDS(large_terms_give_what_school_arithmetic_gives, 2)
{
    for (int i = 0; i < 2000; i++) {
        const struct ratio a = random_small(random);
        const struct ratio b = random_small(random);
        const struct ratio large_a = inflated(random, a);
        const struct ratio large_b = inflated(random, b);
        const int128 left = a.numerator * b.denominator;
        const int128 right = b.numerator * a.denominator;
        const int128 common = a.denominator * b.denominator;

        EXPECT_RATIO(ratio_add(large_a, large_b), ratio_of(left + right, common));
        EXPECT_RATIO(ratio_subtract(large_a, large_b), ratio_of(left - right, common));
        EXPECT_RATIO(ratio_multiply(large_a, large_b), ratio_of(a.numerator * b.numerator, common));
        EXPECT(ratio_compare(large_a, large_b) == ORDER_OF(left, right));
        if (b.numerator != 0)
            EXPECT_RATIO(ratio_multiply(ratio_divide(large_a, large_b), b), a);
    }
}

TEST(neighbours_that_differ_in_the_last_bit_are_told_apart)
{
    const int128 n = POWER(120);

    ck_assert_int_lt(ratio_compare(ratio_of(n - 1, n), ratio_of(n, n + 1)), 0);
    ck_assert_int_gt(ratio_compare(ratio_of(1 - n, n), ratio_of(-n, n + 1)), 0);
}

TEST_SEEDS(a_sum_too_fine_to_hold_is_off_by_at_most_two_to_the_minus_64, 2)
{
    for (int i = 0; i < 300; i++) {
        const int128 sign = random_one_in(random, 2) ? 1 : -1;
        const struct ratio a = ratio_of(random_bits(random, 110), POWER(100) + random_next(random));
        const struct ratio b =
            ratio_of(sign * random_bits(random, 110), POWER(99) + random_next(random));
        const struct ratio error = ratio_subtract(ratio_subtract(ratio_add(a, b), b), a);

        EXPECT(ratio_compare(ratio_absolute(error), ratio_of(2, POWER(64))) <= 0);
    }
}

TEST(a_product_too_fine_to_hold_is_rounded)
{
    const struct ratio nearly_three = ratio_of(3 * POWER(100) + 1, POWER(100) + 7);

    EXPECT_RATIO(ratio_multiply(nearly_three, nearly_three), ratio_whole(9));
}

TEST(a_value_too_large_stops_at_the_limit)
{
    EXPECT_RATIO(ratio_times(ratio_whole(POWER(100)), POWER(100)), ratio_whole(POWER(124)));
    EXPECT_RATIO(ratio_times(ratio_whole(POWER(100)), -POWER(100)), ratio_whole(-POWER(124)));
}

TEST(only_a_denominator_above_two_to_the_64_is_bounded)
{
    EXPECT_RATIO(ratio_bound_denominator(ratio_of(POWER(90), 3 * POWER(90))), ratio_of(1, 3));
    EXPECT_RATIO(ratio_bound_denominator(ratio_of(7, POWER(66))), ratio_of(2, POWER(64)));
}
