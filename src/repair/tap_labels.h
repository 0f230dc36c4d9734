/* tap_labels.h - what the cells beside the times of beats say: which beats start a bar.
 *
 * A label is a word such as "db", a count of beats or of bars, a flag, or bar.beat as "2.1".
 */
#pragma once

#include "repair/taps.h"
#include "table/time_table.h"

/* The cells after a time are columns too, whether or not a header names them. */
enum {
    COLUMN_AFTER_TIME = CELL_ROLE_COUNT,
    COLUMNS_AFTER_TIME = 3
};

/* How the numbers in a column go from each row to the next. */
struct label_column {
    size_t index; /* a role, or from COLUMN_AFTER_TIME on */
    size_t numbers;
    size_t rises;
    size_t falls;
    size_t jumps; /* to a number that is neither 0, 1 nor the next */
    size_t ends;  /* of a label: its time again, or if that has decimals, up to the next time */
    bool has_fraction;
    bool counts_from_0;
    bool is_bar_and_beat;
};

struct label_column label_column_of(const struct time_table *table, size_t index);

/* There is a tap for each row. */
void labels_mark_downbeats(const struct time_table *table, struct tap_list *taps);
