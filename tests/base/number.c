#include "base/number.h"

#include <inttypes.h>

#include "support/numbers.h"

static const struct {
    void (*add)(struct text *, struct ratio, unsigned);
    struct ratio value;
    unsigned decimals;
    const char *expected;
} writings[] = {
    {number_add_fixed, {5, 2}, 6, "2.500000"},
    {number_add_fixed, {5, 2}, 0, "3"},
    {number_add_fixed, {1, 2000000}, 6, "0.000001"},
    {number_add_fixed, {1, 2000001}, 6, "0.000000"},
    {number_add_fixed, {19999999, 2000000}, 6, "10.000000"},
    {number_add_fixed, {-1, 3}, 3, "-0.333"},
    {number_add_fixed, {-1, 10000}, 3, "0.000"},
    {number_add_trimmed, {5, 2}, 6, "2.5"},
    {number_add_trimmed, {400, 1}, 6, "400"},
    {number_add_trimmed, {25, 6}, 6, "4.166667"},
    {number_add_trimmed, {(int128)1 << 100, 1}, 6, "1267650600228229401496703205376"},
    {number_add_duration, {167, 2}, 3, "1:23.500"},
    {number_add_duration, {599999, 10000}, 3, "1:00.000"},
    {number_add_duration, {3723, 1}, 3, "1:02:03.000"},
};

TEST_EACH(a_value_is_rounded_once_half_up, writings)
{
    struct text text = TEXT_ON_STACK(64);

    row->add(&text, row->value, row->decimals);
    ck_assert_str_eq(text_string(&text), row->expected);
}

TEST_SEEDS(integers_are_written_as_printf_writes_them, 1)
{
    for (unsigned i = 0; i < 2000; i++) {
        const int64_t value = (int64_t)random_next(random) / (INT64_C(1) << i % 63);
        struct text text = TEXT_ON_STACK(32);

        number_add_integer(&text, value);
        EXPECT(strcmp(text_string(&text), test_format("%" PRId64, value)) == 0);
    }
}

static const struct {
    const char *typed;
    const char *seconds; /* NULL if refused */
} durations[] = {
    {"83.5", "167/2"},
    {"1:23.5", "167/2"},
    {"0:01:23.5", "167/2"},
    {".5", "1/2"},
    {"90:00", "5400/1"},
    {"0.000000001", "1/1000000000"},
    {"1:60", NULL},
    {"1.5:20", NULL},
    {"", NULL},
    {"-1", NULL},
    {"0.0000000005", "1/1000000000"},
    {"1234567890123456789", NULL},
};

TEST_EACH(a_duration_is_read_exactly_or_not_at_all, durations)
{
    const char *rest = row->typed;
    struct ratio seconds;

    ck_assert_pstr_eq(number_read_duration(&rest, &seconds) ? fraction_of(seconds) : NULL,
                      row->seconds);
    ck_assert_str_eq(rest, row->seconds ? "" : row->typed);
}

TEST_SEEDS(the_quick_way_to_six_decimals_agrees_with_the_general_one, 4)
{
    static const uint64_t denominators[] = {1, 2, 8, 64, 960, 1000, 100000, 96000000};

    for (int i = 0; i < 2000; i++) {
        const uint64_t numerator =
            random_below(random, UINT64_C(1) << random_between(random, 1, 50));
        const uint64_t denominator = denominators[random_below(random, COUNT_OF(denominators))];
        char quick[NUMBER_MAX_BYTES];
        char general[NUMBER_MAX_BYTES];

        *number_write_millionths(quick, numerator, denominator, i % 2) = '\0';
        *number_write_any_millionths(general, numerator, denominator, i % 2) = '\0';
        EXPECT_THAT(strcmp(quick, general) == 0, "%s, not %s", quick, general);
    }
}
