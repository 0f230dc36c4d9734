/* list_number.h - a number as a program or a spreadsheet writes it in a list. */
#pragma once

#include "base/ratio.h"
#include "evidence/list_rows.h"

struct list_number {
    struct ratio value;
    struct ratio step;   /* the worth of its last digit */
    enum time_unit unit; /* if one follows it, or it has the form 1:23.5 */

    /* The decimal mark that it proves the list to use, or 0. "1,234" and "1.234" prove none, and
     * have their mark in `doubtful_mark`. */
    char proven_mark;
    char doubtful_mark;
};

/* "12.5", "-1e-3", "1,234.5", "0,5", "1:23.5" or "500 ms". A doubtful mark parts thousands unless
 * it is `decimal_mark`. */
bool list_number_read(struct cell cell, char decimal_mark, struct list_number *number);

static inline bool cell_is_number(struct cell cell)
{
    return list_number_read(cell, '.', &(struct list_number){0});
}

/* "60", or a name such as "C#4", where middle C is C4. */
bool list_key_read(struct cell cell, uint8_t *key);
