/* table.h - writing rows as aligned text, CSV or JSON lines.
 *
 * Add the columns, then give each row's cells in that order and end the row. A cell left out is
 * blank, or absent from JSON; a cell whose column the format lacks is dropped. So a command writes
 * its rows once, for every format.
 */
#pragma once

#include "base/ratio.h"
#include "cli/output/text_grid.h"

struct table {
    struct output *output;
    enum table_format format;
    const struct column *columns[TABLE_MAX_COLUMNS]; /* those of this format */
    size_t column_count;
    size_t next_column;
    bool needs_comma;
    bool has_header;
    enum style style; /* of the text cells that follow, to the end of the row */
    struct text_grid grid;
};

void table_open(struct table *table, struct output *output, enum table_format format);

/* `columns` is ended by NULL. */
void table_add_columns(struct table *table, const struct column *const *columns);

/* Whether a cell is worth working out. */
static inline bool table_shows(const struct table *table, const struct column *column)
{
    if (table->format == FORMAT_TEXT)
        return column->heading != NULL;
    return column->name && (table->format == FORMAT_CSV || !column->is_not_in_json);
}

void table_integer(struct table *table, const struct column *column, int128 value);
void table_boolean(struct table *table, const struct column *column, bool value);
void table_null(struct table *table, const struct column *column);
void table_hex(struct table *table, const struct column *column, const uint8_t *bytes,
               size_t count);

void table_small_ratio(struct table *table, const struct column *column, uint64_t numerator,
                       uint64_t denominator);
void table_any_ratio(struct table *table, const struct column *column, struct ratio value);

static inline void table_ratio(struct table *table, const struct column *column, struct ratio value)
{
    if (value.numerator >= 0 && ratio_is_small(value))
        table_small_ratio(table, column, (uint64_t)value.numerator, (uint64_t)value.denominator);
    else
        table_any_ratio(table, column, value);
}

/* Any bytes at all: they are made safe for the format. */
void table_text(struct table *table, const struct column *column, const struct text *text);
void table_string(struct table *table, const struct column *column, const char *string);

/* A string of our own that needs no escaping anywhere, such as "note_on". */
void table_word(struct table *table, const struct column *column, const char *word);

/* Nesting, for JSON alone. `column` is NULL for an item of a list, in these and in any cell. */
void table_begin_list(struct table *table, const struct column *column);
void table_end_list(struct table *table);
void table_begin_object(struct table *table, const struct column *column);
void table_end_object(struct table *table);

void table_end_row(struct table *table);

/* Text is aligned by its first rows. A row given as the widest to come, and ended by this, only
 * makes room. For text alone. */
void table_end_sample_row(struct table *table);

/* Writes out the rows so far, for a command that reports as things happen. */
void table_flush(struct table *table);

void table_close(struct table *table);

/* The rest is for CSV and JSON alone, whose rows do not depend on one another. */

/* A table that writes further rows of this one to another output, with no header. */
void table_fork(struct table *fork, const struct table *table, struct output *output);

/* The first cells of a row, kept to begin later rows with. */
struct row_start {
    char bytes[512];
    size_t length; /* 0 if none are kept */
    size_t next_column;
};

/* `start` is the length that the output's text had when the row began. */
void table_keep_row_start(const struct table *table, size_t start, struct row_start *kept);
void table_repeat_row_start(struct table *table, const struct row_start *kept);
