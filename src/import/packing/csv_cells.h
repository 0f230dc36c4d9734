/* csv_cells.h - the cells of a line of midicsv text, as midicsv or a spreadsheet wrote them. */
#pragma once

#include "import/packing/unpacking.h"

struct csv_cell {
    const char *start; /* inside any quotes, and less the blanks around it */
    size_t length;
};

struct csv_line {
    const char *next; /* the cell to be read; at the line's end every cell is empty */
    char separator;
    bool is_one_cell; /* a spreadsheet kept the whole line in one cell, and quoted it */
    bool was_padded;  /* the cell last read began with a blank, as midicsv writes them */
};

enum csv_number {
    CSV_WHOLE,
    CSV_NOT_WHOLE,
    CSV_AMBIGUOUS /* as "1.000", which is one or a thousand */
};

/* From the best. */
enum csv_text {
    CSV_TEXT_WHOLE,
    CSV_TEXT_FOLLOWED, /* by more, after its closing quote */
    CSV_TEXT_UNCLOSED
};

struct csv_line csv_line_at(const char *start, char separator);
struct csv_cell csv_next_cell(struct csv_line *line);

/* Whether only empty cells are left. */
bool csv_is_at_end(struct csv_line line);

/* In any case. */
bool csv_cell_is(struct csv_cell cell, const char *word);

/* Also as "1920.0", "1,920", "1 920" or "6.00E+05". */
enum csv_number csv_cell_number(struct csv_cell cell, char separator, int64_t *value);

/* As "240.125" where commas divide the cells, or "240,125" where semicolons do. */
bool csv_cell_may_be_decimal(struct csv_cell cell, char separator);

/* Whether a column, from 0, shows that such cells are thousands: it has several, and neither a
 * fraction nor a long number with no mark. */
bool csv_column_marks_thousands(const char *text, char separator, size_t column);

/* Takes all that is left of the line as one text, and undoes its quotes and escapes. */
enum csv_text csv_read_text(struct csv_line *line, struct text *out);
