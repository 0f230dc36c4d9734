/* time_table.h - a text that lists times, as rows whose cells have known roles.
 *
 * The text is one number a line, a table with a header, a JSON array, or JSON Lines.
 */
#pragma once

#include "base/array.h"
#include "table/heading.h"

struct time_row {
    struct cell cells[CELL_ROLE_COUNT];
    uint8_t units[CELL_ROLE_COUNT]; /* each an enum time_unit */
    int8_t priorities[CELL_ROLE_COUNT];
    uint32_t line;
    struct cell_reader after_start; /* zeroed in JSON */
};

struct time_table_options {
    enum time_unit unit; /* unless UNIT_UNSTATED, it overrules the header */
    uint32_t samples_per_second;

    /* It is a file of labels. With no header, each line then has a time in seconds and may have
     * more cells, which a comma divides unless it is shown to start decimals. */
    bool has_labels;
};

struct time_table {
    struct time_table_options options;
    struct text text;
    ARRAY(struct time_row) rows; /* in the order of the text, less any releases of notes */
    struct time_row length;      /* its duration is that of the song */
    bool has_header;             /* among labels, one of several columns */
    bool begins_with_count;      /* by a title such as "index,label", which names no time */
    char separator;              /* of the header */
    char decimal_mark;
};

struct table_time {
    struct ratio seconds;
    struct ratio step_seconds; /* the worth of its last digit */
    enum time_unit unit;       /* UNIT_UNSTATED if it was taken for seconds */
};

/* Free the table either way. After a failure it holds the rows before the fault. */
bool time_table_read(struct time_table *table, const uint8_t *bytes, size_t size,
                     struct time_table_options options, struct failure *failure);
void time_table_free(struct time_table *table);

/* False if the row has no number in that role. */
bool time_table_time(const struct time_table *table, const struct time_row *row,
                     enum cell_role role, struct table_time *time);

/* For time_table_read, the reader of each syntax. */
bool time_table_read_lines(struct time_table *table, const char *text, struct failure *failure);
bool time_table_is_json(const char *text);
bool time_table_read_json(struct time_table *table, const char *text, struct failure *failure);
bool time_table_add_row(struct time_table *table, const struct time_row *row,
                        struct failure *failure);

/* Keeps the cell unless the row has a better one in that role. */
static inline bool time_row_offer(struct time_row *row, struct heading heading, struct cell cell)
{
    if (heading.role >= CELL_ROLE_COUNT || heading.priority <= row->priorities[heading.role])
        return false;
    row->cells[heading.role] = cell;
    row->units[heading.role] = (uint8_t)heading.unit;
    row->priorities[heading.role] = (int8_t)heading.priority;
    return true;
}
