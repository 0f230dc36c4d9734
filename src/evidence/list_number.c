#include "evidence/list_number.h"

#include "smf/midi.h"

enum {
    MOST_WHOLE_DIGITS = 18,
    DECIMALS_KEPT = 12,
    MOST_EXPONENT = 18,
    GROUP_DIGITS = 3
};

struct scan {
    const char *next;
    const char *end;
};

static char peek(const struct scan *scan, size_t ahead)
{
    if (ahead >= (size_t)(scan->end - scan->next))
        return 0;
    return scan->next[ahead];
}

static bool take(struct scan *scan, char character)
{
    const bool is_there = peek(scan, 0) == character;

    scan->next += is_there;
    return is_there;
}

static size_t count_digits(const struct scan *scan, size_t ahead)
{
    size_t count = 0;

    while (is_digit(peek(scan, ahead + count)))
        count++;
    return count;
}

static bool take_whole(struct scan *scan, int128 *value, size_t *digits)
{
    for (; is_digit(peek(scan, 0)); scan->next++) {
        if (++*digits > MOST_WHOLE_DIGITS)
            return false;
        *value = *value * 10 + (*scan->next - '0');
    }
    return true;
}

/* The mark that parts thousands in the number ahead, or 0. */
static char find_grouping(const struct scan *scan, char decimal_mark, struct list_number *number)
{
    const size_t lead = count_digits(scan, 0);
    const char mark = peek(scan, lead);
    const char after = peek(scan, lead + 1 + GROUP_DIGITS);

    if (lead == 0 || lead > GROUP_DIGITS || peek(scan, 0) == '0' || mark == '\0' ||
        !strchr(".,' ", mark) || count_digits(scan, lead + 1) != GROUP_DIGITS)
        return 0;
    if (mark != '.' && mark != ',')
        return mark;
    if (after == '.' || after == ',') {
        number->proven_mark = mark == '.' ? ',' : '.';
        return mark;
    }
    if ((after | 0x20) == 'e')
        return 0;
    number->doubtful_mark = mark;
    if (mark == decimal_mark)
        return 0;
    return mark;
}

static bool take_decimal(struct scan *scan, char decimal_mark, struct list_number *number)
{
    const char grouping = find_grouping(scan, decimal_mark, number);
    int128 value = 0;
    int128 scale = 1;
    size_t digits = 0;

    do {
        if (!take_whole(scan, &value, &digits))
            return false;
    } while (grouping && count_digits(scan, 1) == GROUP_DIGITS && take(scan, grouping));

    const char mark = peek(scan, 0);

    if ((mark == '.' || (mark == ',' && count_digits(scan, 1) > 0)) && mark != grouping) {
        if (!number->doubtful_mark)
            number->proven_mark = mark;
        scan->next++;
        for (size_t kept = 0; is_digit(peek(scan, 0)); scan->next++, digits++) {
            if (kept++ < DECIMALS_KEPT) {
                value = value * 10 + (*scan->next - '0');
                scale *= 10;
            }
        }
    }
    number->value = ratio_of(value, scale);
    number->step = ratio_of(1, scale);
    return digits > 0;
}

static bool take_exponent(struct scan *scan, struct list_number *number)
{
    int128 exponent = 0;
    size_t digits = 0;

    if (!take(scan, 'e') && !take(scan, 'E'))
        return true;

    const bool is_negative = !take(scan, '+') && take(scan, '-');
    const struct ratio factor = is_negative ? ratio_of(1, 10) : ratio_whole(10);

    if (!take_whole(scan, &exponent, &digits) || digits == 0 ||
        (!is_negative && exponent > MOST_EXPONENT))
        return false;
    for (int i = 0; i < MIN(exponent, MOST_EXPONENT); i++) {
        number->value = ratio_multiply(number->value, factor);
        number->step = ratio_multiply(number->step, factor);
    }
    if (exponent > MOST_EXPONENT)
        number->value = ratio_whole(0);
    return true;
}

/* The hours and minutes of "1:02:03.5", as seconds. */
static int128 take_minutes(struct scan *scan, struct list_number *number)
{
    int128 seconds = 0;

    for (int part = 0; part < 2; part++) {
        const size_t count = count_digits(scan, 0);
        int128 value = 0;
        size_t digits = 0;

        if (count == 0 || peek(scan, count) != ':' || !take_whole(scan, &value, &digits))
            break;
        scan->next++;
        seconds = (seconds + value) * 60;
        number->unit = UNIT_SECONDS;
    }
    return seconds;
}

bool list_number_read(struct cell cell, char decimal_mark, struct list_number *number)
{
    *number = (struct list_number){.unit = UNIT_UNSTATED};
    if (cell.length == 0)
        return false;

    struct scan scan = {cell.start, cell.start + cell.length};
    const bool is_negative = !take(&scan, '+') && take(&scan, '-');
    const int128 whole_minutes = take_minutes(&scan, number);
    const bool is_clock_time = number->unit == UNIT_SECONDS;

    if (is_clock_time && count_digits(&scan, 0) > 0)
        decimal_mark = peek(&scan, count_digits(&scan, 0));
    if (!take_decimal(&scan, decimal_mark, number) || !take_exponent(&scan, number))
        return false;
    number->value =
        ratio_times(ratio_add(number->value, ratio_whole(whole_minutes)), is_negative ? -1 : 1);
    if (is_clock_time)
        number->doubtful_mark = 0;
    if (scan.next == scan.end)
        return true;
    number->unit =
        unit_of_word(cell_trimmed((struct cell){scan.next, (size_t)(scan.end - scan.next)}));
    return number->unit != UNIT_UNSTATED && !is_clock_time;
}

bool list_key_read(struct cell cell, uint8_t *key)
{
    static const int steps[] = {9, 11, 0, 2, 4, 5, 7}; /* from A to G */
    struct list_number number;
    int128 step = 0;
    int128 factor = 1;

    if (cell.length > 1 && (cell.start[0] | 0x20) >= 'a' && (cell.start[0] | 0x20) <= 'g') {
        const int accidental = (cell.start[1] == '#') - (cell.start[1] == 'b');
        const size_t letters = accidental == 0 ? 1 : 2;

        step = 12 + steps[(cell.start[0] | 0x20) - 'a'] + accidental;
        factor = 12;
        cell = (struct cell){cell.start + letters, cell.length - letters};
    }
    if (!list_number_read(cell, '.', &number) || !ratio_is_whole(number.value))
        return false;

    const int128 value = CLAMP(ratio_floor(number.value), -MIDI_KEYS, MIDI_KEYS) * factor + step;

    *key = (uint8_t)value;
    return value >= 0 && value < MIDI_KEYS;
}
