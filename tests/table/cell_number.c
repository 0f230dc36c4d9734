#include "table/cell_number.h"
#include "support/suite.h"

static struct cell cell_of(const char *text)
{
    return (struct cell){text, strlen(text)};
}

static const struct {
    const char *text;
    int64_t thousandths;
    char decimal_mark;
    enum time_unit unit;
} numbers[] = {
    {"12.5", 12500, '.', UNIT_UNSTATED},
    {"0,52", 520, '.', UNIT_UNSTATED},
    {"1,250", 1250000, '.', UNIT_UNSTATED},
    {"1,250", 1250, ',', UNIT_UNSTATED},
    {"1.234.567,5", 1234567500, '.', UNIT_UNSTATED},
    {"1\u202F920", 1920000, '.', UNIT_UNSTATED},
    {"\u22126,00E+05", -600000000, '.', UNIT_UNSTATED},
    {"1.920e3", 1920000, 0, UNIT_UNSTATED},
    {"25e-3", 25, '.', UNIT_UNSTATED},
    {"1:02:03,250", 3723250, '.', UNIT_SECONDS},
    {"\uFF15 \uFF4D\uFF53", 5000, '.', UNIT_MILLISECONDS},
};

TEST_EACH(each_spelling_has_its_exact_value, numbers)
{
    struct cell_number number;

    ck_assert(cell_read_number(cell_of(row->text), row->decimal_mark, &number));
    ck_assert_int_eq(ratio_compare(number.value, ratio_of(row->thousandths, 1000)), 0);
    ck_assert_int_eq(number.unit, row->unit);
}

static const char *const others[] = {"", "-", ".", "1e", "1,", "1.2.3", "1:2 ms", "3 cats", "NaN"};

TEST_EACH(other_words_are_no_numbers, others)
{
    ck_assert(!cell_is_number(cell_of(*row)));
}

TEST(a_whole_number_has_no_fraction_or_unit_and_never_wraps)
{
    int64_t value;

    ck_assert(cell_read_whole(cell_of("1920.0"), '.', &value) && value == 1920);
    ck_assert(!cell_read_whole(cell_of("0.5"), '.', &value));
    ck_assert(!cell_read_whole(cell_of("480 ms"), '.', &value));
    ck_assert(cell_read_whole(cell_of("18446744073709551617"), '.', &value) && value > UINT32_MAX);
    ck_assert(cell_read_whole(cell_of("1e999"), '.', &value) && value > UINT32_MAX);
}
