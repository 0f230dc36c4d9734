/* cell_number.h - a number as a program or a spreadsheet writes it in a cell. */
#pragma once

#include "base/ratio.h"
#include "table/cell.h"
#include "table/time_unit.h"

struct cell_number {
    struct ratio value;
    struct ratio step;   /* the worth of its last digit */
    enum time_unit unit; /* if one follows it, or it has the form 1:23.5 */

    /* The decimal mark that it proves its table to use, or 0. "1,234" and "1.234" prove none, and
     * have their mark in `doubtful_mark`. */
    char proven_mark;
    char doubtful_mark;
};

/* "12.5", "-1e-3", "1,234.5", "0,5", "1:23.5" or "500 ms". A doubtful mark parts thousands unless
 * it is `decimal_mark`. A value stops growing at 10^18. */
bool cell_read_number(struct cell cell, char decimal_mark, struct cell_number *number);

/* A whole number with no unit. */
bool cell_read_whole(struct cell cell, char decimal_mark, int64_t *value);

static inline bool cell_is_number(struct cell cell)
{
    return cell_read_number(cell, '.', &(struct cell_number){0});
}

static inline bool cell_is_digits(struct cell cell)
{
    return cell.length > 0 && count_digits(cell.start) == cell.length;
}

/* The unit that a word such as "ms" or "seconds" names, or UNIT_UNSTATED. */
enum time_unit unit_of_word(struct cell word);
