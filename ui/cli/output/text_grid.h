/* text_grid.h - the aligned form of a table.
 *
 * The first rows are held back to learn the columns' widths. After that rows stream out, and a
 * column widens only if a cell demands it. A zeroed grid is empty.
 */
#pragma once

#include "cli/output/column.h"
#include "cli/output/output.h"

enum {
    TABLE_MAX_COLUMNS = 64
};

struct grid_column {
    const struct column *column;
    size_t head_width; /* before the point that it is aligned on */
    size_t tail_width;
};

struct text_grid {
    struct grid_column columns[TABLE_MAX_COLUMNS];
    size_t column_count;
    struct text cells; /* each is a byte for its style and then its visible text */
    size_t row_start;
    size_t held_rows;
    bool has_header;
};

void text_grid_add_column(struct text_grid *grid, const struct column *column);

/* The cell's text is then appended to `cells`. A row has a cell for every column. */
void text_grid_begin_cell(struct text_grid *grid, enum style style);

void text_grid_end_row(struct text_grid *grid, struct output *output);
void text_grid_end_sample_row(struct text_grid *grid);

/* Writes the header, if it is still due, and the rows held back. */
void text_grid_write(struct text_grid *grid, struct output *output);
