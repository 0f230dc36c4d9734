#include "table/cell_number.h"

#include "base/array.h"

#define LARGEST_WHOLE INT64_C(1000000000000000000)

enum {
    LONGEST_NUMBER_BYTES = 128,
    DECIMALS_KEPT = 12,
    LARGEST_EXPONENT = 24,
    GROUP_DIGITS = 3
};

enum time_unit unit_of_word(struct cell word)
{
    static const char *const words[UNIT_UNSTATED] = {
        [UNIT_SECONDS] = "s sec secs second seconds",
        [UNIT_MILLISECONDS] = "ms msec msecs millis millisecond milliseconds",
        [UNIT_MICROSECONDS] = "us usec usecs micros microsecond microseconds",
        [UNIT_SAMPLES] = "sample samples",
    };
    enum time_unit unit = 0;

    while (unit < UNIT_UNSTATED && !cell_is_among(word, words[unit]))
        unit++;
    return unit;
}

static bool take(const char **next, char character)
{
    const bool is_there = **next == character;

    *next += is_there;
    return is_there;
}

/* Returns `value` with the digits put after it. */
static int64_t take_digits(const char **next, int64_t value)
{
    for (; is_digit(**next); ++*next)
        value = value < LARGEST_WHOLE / 10 ? value * 10 + (**next - '0') : LARGEST_WHOLE;
    return value;
}

/* The mark that parts thousands in the number, or 0. */
static char find_grouping(const char *text, char decimal_mark, struct cell_number *number)
{
    const size_t lead = count_digits(text);
    const char mark = text[lead];

    if (lead == 0 || lead > GROUP_DIGITS || *text == '0' || mark == '\0' || !strchr(".,' ", mark) ||
        count_digits(text + lead + 1) != GROUP_DIGITS)
        return 0;

    const char after = text[lead + 1 + GROUP_DIGITS];

    if (mark != '.' && mark != ',')
        return mark;
    if (after == '.' || after == ',') {
        number->proven_mark = mark == '.' ? ',' : '.';
        return mark;
    }
    if ((after | 0x20) == 'e')
        return 0;
    number->doubtful_mark = mark;
    return (char)(mark == decimal_mark ? 0 : mark);
}

static bool take_decimal(const char **next, char decimal_mark, struct cell_number *number)
{
    const char grouping = find_grouping(*next, decimal_mark, number);
    const bool has_digit = is_digit((*next)[**next == '.' || **next == ',']);
    int64_t whole = take_digits(next, 0);
    int64_t fraction = 0;
    int64_t scale = 1;

    while (grouping && **next == grouping && count_digits(*next + 1) == GROUP_DIGITS) {
        ++*next;
        whole = take_digits(next, whole);
    }
    if ((**next == '.' || (**next == ',' && is_digit((*next)[1]))) && **next != grouping) {
        if (!number->doubtful_mark)
            number->proven_mark = **next;
        for (int kept = 0; is_digit(*++*next); kept++) {
            if (kept < DECIMALS_KEPT) {
                fraction = fraction * 10 + (**next - '0');
                scale *= 10;
            }
        }
    }
    number->value = ratio_of((int128)whole * scale + fraction, scale);
    number->step = ratio_of(1, scale);
    return has_digit;
}

static bool take_exponent(const char **next, struct cell_number *number)
{
    if (!take(next, 'e') && !take(next, 'E'))
        return true;

    const struct ratio factor =
        !take(next, '+') && take(next, '-') ? ratio_of(1, 10) : ratio_whole(10);
    const bool has_digit = is_digit(**next);
    const int64_t exponent = take_digits(next, 0);

    for (int i = 0; i < MIN(exponent, LARGEST_EXPONENT); i++) {
        number->value = ratio_multiply(number->value, factor);
        number->step = ratio_multiply(number->step, factor);
    }
    return has_digit;
}

/* The hours and minutes of "1:02:03.5", as seconds. */
static int128 take_minutes(const char **next, struct cell_number *number)
{
    int128 seconds = 0;

    for (int part = 0; part < 2 && is_digit(**next) && (*next)[count_digits(*next)] == ':';
         part++) {
        seconds = (seconds + take_digits(next, 0)) * 60;
        ++*next;
        number->unit = UNIT_SECONDS;
    }
    return seconds;
}

bool cell_read_number(struct cell cell, char decimal_mark, struct cell_number *number)
{
    *number = (struct cell_number){.unit = UNIT_UNSTATED};
    if (cell.length == 0)
        return false;

    char room[LONGEST_NUMBER_BYTES];
    struct text plain = {.bytes = room, .capacity = sizeof room, .is_fixed = true};

    plain_text_simplify(&plain, cell.start, cell.length);

    const char *next = text_string(&plain);
    const char *end = next + plain.length;
    const bool is_negative = !take(&next, '+') && take(&next, '-');
    const int128 whole_minutes = take_minutes(&next, number);
    const bool is_clock_time = number->unit == UNIT_SECONDS;

    if (is_clock_time)
        decimal_mark = next[count_digits(next)];
    if (plain.is_cut || !take_decimal(&next, decimal_mark, number) || !take_exponent(&next, number))
        return false;
    if (is_clock_time) {
        number->value = ratio_add(number->value, ratio_whole(whole_minutes));
        number->doubtful_mark = 0;
    }
    if (is_negative)
        number->value.numerator *= -1;
    if (next == end)
        return true;
    number->unit = unit_of_word(cell_trimmed(next, end));
    return number->unit != UNIT_UNSTATED && !is_clock_time;
}

bool cell_read_whole(struct cell cell, char decimal_mark, int64_t *value)
{
    struct cell_number number;

    if (cell_is_digits(cell)) {
        *value = take_digits(&cell.start, 0);
        return true;
    }
    if (!cell_read_number(cell, decimal_mark, &number) || number.unit != UNIT_UNSTATED ||
        !ratio_is_whole(number.value))
        return false;
    *value = (int64_t)CLAMP(ratio_floor(number.value), -LARGEST_WHOLE, LARGEST_WHOLE);
    return true;
}
