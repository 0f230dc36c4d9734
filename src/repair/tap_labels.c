#include "repair/tap_labels.h"

#include <math.h>

#include "base/number.h"

static struct cell label_in(const struct time_row *row, size_t index)
{
    struct cell_reader reader = row->after_start;
    struct cell cell = index < COLUMN_AFTER_TIME ? row->cells[index] : (struct cell){0};

    for (size_t i = COLUMN_AFTER_TIME; i <= index && reader.next; i++)
        cell = cell_next(&reader);
    return cell;
}

struct bar_and_beat {
    uint64_t bar;
    uint64_t beat; /* 0 for any other label */
};

static struct bar_and_beat read_bar_and_beat(struct cell label)
{
    struct bar_and_beat place = {0};
    const char *next = label.start;

    if (label.length > 2 && !cell_is_digits(label) && number_read_integer(&next, &place.bar) &&
        strchr(".,:|", *next++) && *next != '0')
        number_read_integer(&next, &place.beat);
    return place;
}

/* -1 for any other label. */
static double number_in(struct cell label)
{
    struct cell_number number;

    return label.length > 0 &&
                   cell_read_number(label, label.start[count_digits(label.start)], &number)
               ? ratio_approximate(number.value)
               : -1;
}

static bool is_end(const struct time_table *table, size_t row, double number)
{
    const struct cell start = table->rows.items[row].cells[CELL_START];

    return number == number_in(start) ||
           (!cell_is_digits(start) && number > number_in(start) && row + 1 < table->rows.count &&
            number <= number_in(table->rows.items[row + 1].cells[CELL_START]));
}

struct label_column label_column_of(const struct time_table *table, size_t index)
{
    struct label_column column = {.index = index};
    struct bar_and_beat last_place = {0};
    size_t steps = 0;
    bool has_0 = false;
    double last = 0;

    for (size_t i = 0; i < table->rows.count; i++) {
        const struct time_row *row = &table->rows.items[i];
        const struct bar_and_beat place = read_bar_and_beat(label_in(row, index));
        const double number = number_in(label_in(row, index));

        steps += place.beat == 1 ? place.bar == last_place.bar + 1 && last_place.beat > 1
                                 : place.bar == last_place.bar && place.beat == last_place.beat + 1;
        last_place = place;
        if (number < 0)
            continue;
        if (column.numbers++ == 0)
            last = number;
        column.rises += number > last;
        column.falls += number < last;
        column.jumps += column.numbers > 1 && number > 1 && number != last + 1;
        column.ends += is_end(table, i, number);
        column.has_fraction |= number != floor(number);
        column.counts_from_0 |= number == 0 && last > 1;
        has_0 |= number == 0;
        last = number;
    }

    /* Otherwise 0 and 1 are flags. */
    column.counts_from_0 |=
        has_0 && ((column.falls == 0 && last > 1) ||
                  (index == CELL_BEAT && column.rises + column.falls + 1 == column.numbers));
    column.is_bar_and_beat = steps > 0 && 2 * steps >= table->rows.count;
    return column;
}

/* ASAP writes "db,3/4". "Db4" is a key. */
static bool says_downbeat(struct cell label, size_t index)
{
    const struct cell start = {label.start, MIN(label.length, 2)};

    return (cell_is(start, "db") &&
            !(label.start[0] == 'D' && label.start[1] == 'b' && is_digit(label.start[2]))) ||
           cell_is_among(label, index == CELL_LABEL ? "downbeat down true yes x" : "downbeat down");
}

static bool is_downbeat(const struct time_table *table, const struct label_column *column,
                        const struct time_row *row)
{
    const struct cell label = label_in(row, column->index);
    const size_t count = table->rows.count;

    if (says_downbeat(label, column->index))
        return true;
    if (column->is_bar_and_beat)
        return read_bar_and_beat(label).beat == 1;
    if (column->has_fraction && column->index >= COLUMN_AFTER_TIME)
        return false; /* ends, lengths or confidences */
    if (column->numbers == count && column->falls == 0 && column->rises > 0 &&
        3 * column->rises < 2 * (count - 1)) /* the numbers of bars */
        return row > table->rows.items &&
               number_in(label) > number_in(label_in(row - 1, column->index));

    /* The number in "Verse 1" is no count, even where spaces divide the cells. */
    return number_in(label) == (column->counts_from_0 ? 0 : 1) &&
           !(column->index > COLUMN_AFTER_TIME && label.start[-1] == ' ' &&
             is_letter(label.start[-2]));
}

/* The first column that divides the beats into bars is used, or else the first that marks any. A
 * column such as `track` may be 1 throughout. */
void labels_mark_downbeats(const struct time_table *table, struct tap_list *taps)
{
    static const size_t indexes[] = {CELL_LABEL,
                                     CELL_BEAT,
                                     CELL_BAR,
                                     CELL_TYPE,
                                     COLUMN_AFTER_TIME + 1,
                                     COLUMN_AFTER_TIME,
                                     COLUMN_AFTER_TIME + 2};
    struct label_column best = {0};
    int best_rank = 0;

    for (size_t i = 0; i < COUNT_OF(indexes) && best_rank < 2; i++) {
        const struct label_column column = label_column_of(table, indexes[i]);
        const bool may_mark_all = column.index <= CELL_BEAT || !table->has_header;
        size_t marks = 0;

        for (size_t j = 0; j < taps->count; j++)
            marks += is_downbeat(table, &column, &table->rows.items[j]);

        const int rank = marks == taps->count ? may_mark_all : (int)MIN(marks, 2);

        if (rank > best_rank) {
            best = column;
            best_rank = rank;
        }
    }
    for (size_t i = 0; i < taps->count && best_rank > 0; i++)
        taps->items[i].is_downbeat = is_downbeat(table, &best, &table->rows.items[i]);
}
