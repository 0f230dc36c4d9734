#include "cli/output/text_grid.h"

#include "base/array.h"
#include "base/unicode.h"

enum {
    ROWS_HELD_BACK = 4096,
    COLUMN_GAP = 2,
    WIDEST_PADDED_TEXT = 48 /* one long name should not push a whole table off the screen */
};

_Static_assert(STYLE_COUNT <= ' ', "a style's byte must be one that visible text never has");

struct cell {
    const char *bytes;
    size_t length;
    size_t head_width;
    size_t tail_width;
    enum style style;
};

void text_grid_add_column(struct text_grid *grid, const struct column *column)
{
    grid->columns[grid->column_count++] = (struct grid_column){.column = column};
}

void text_grid_begin_cell(struct text_grid *grid, enum style style)
{
    text_add_char(&grid->cells, (char)style);
}

/* Reads the cell at `*index` and moves past it. */
static struct cell read_cell(const struct text *cells, size_t *index, enum alignment alignment)
{
    struct cell cell = {.style = (enum style)cells->bytes[*index],
                        .bytes = cells->bytes + *index + 1};
    size_t point = alignment == ALIGN_LEFT ? 0 : SIZE_MAX;
    uint8_t all_bits = 0;

    for (++*index; *index < cells->length && (uint8_t)cells->bytes[*index] >= ' '; ++*index) {
        const char byte = cells->bytes[*index];

        if (byte == '.' || byte == ':')
            point = MIN(point, cell.length);
        all_bits |= (uint8_t)byte;
        cell.length++;
    }
    cell.head_width = MIN(point, cell.length);
    cell.tail_width = cell.length - cell.head_width;
    if (all_bits > 0x7F)
        cell.tail_width = unicode_columns(cell.bytes + cell.head_width, cell.tail_width);
    return cell;
}

static void make_room(struct grid_column *column, const struct cell *cell)
{
    column->head_width = MAX(column->head_width, cell->head_width);
    column->tail_width = MAX(column->tail_width, MIN(cell->tail_width, WIDEST_PADDED_TEXT));
}

static void measure_last_row(struct text_grid *grid)
{
    for (size_t i = 0, index = grid->row_start; i < grid->column_count && !grid->cells.is_cut;
         i++) {
        const struct cell cell =
            read_cell(&grid->cells, &index, grid->columns[i].column->alignment);

        make_room(&grid->columns[i], &cell);
    }
}

/* Spaces are owed rather than written, so that no line ends with them. */
static void write_cell(struct output *output, const struct grid_column *column,
                       const struct cell *cell, size_t *owed_spaces)
{
    *owed_spaces += column->head_width - cell->head_width;
    if (cell->length > 0) {
        text_add_repeated(&output->text, ' ', *owed_spaces);
        *owed_spaces = 0;
        if (cell->style != STYLE_PLAIN)
            output_style(output, cell->style);
        text_add_bytes(&output->text, cell->bytes, cell->length);
        if (cell->style != STYLE_PLAIN)
            output_style(output, STYLE_PLAIN);
    }
    *owed_spaces += column->tail_width - MIN(cell->tail_width, column->tail_width) + COLUMN_GAP;
}

static void write_header(struct text_grid *grid, struct output *output)
{
    size_t owed_spaces = 0;

    for (size_t i = 0; i < grid->column_count; i++) {
        struct grid_column *column = &grid->columns[i];
        const size_t width = strlen(column->column->heading);
        const size_t tail_width =
            column->column->alignment == ALIGN_LEFT ? width : MIN(width, column->tail_width);
        const struct cell cell = {column->column->heading, width, width - tail_width, tail_width,
                                  STYLE_STRONG};

        make_room(column, &cell);
        write_cell(output, column, &cell, &owed_spaces);
    }
    output_end_line(output);
    grid->has_header = true;
}

void text_grid_write(struct text_grid *grid, struct output *output)
{
    if (!grid->has_header)
        write_header(grid, output);
    output->text.is_cut |= grid->cells.is_cut;
    for (size_t index = 0; index < grid->cells.length && !grid->cells.is_cut;) {
        size_t owed_spaces = 0;

        for (size_t i = 0; i < grid->column_count; i++) {
            struct grid_column *column = &grid->columns[i];
            const struct cell cell = read_cell(&grid->cells, &index, column->column->alignment);

            make_room(column, &cell);
            write_cell(output, column, &cell, &owed_spaces);
        }
        output_end_line(output);
    }
    text_clear(&grid->cells);
    grid->row_start = 0;
}

void text_grid_end_row(struct text_grid *grid, struct output *output)
{
    if (!grid->has_header)
        measure_last_row(grid);
    grid->row_start = grid->cells.length;
    if (grid->has_header || ++grid->held_rows == ROWS_HELD_BACK)
        text_grid_write(grid, output);
}

void text_grid_end_sample_row(struct text_grid *grid)
{
    measure_last_row(grid);
    grid->cells.length = grid->row_start;
}
