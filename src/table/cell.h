/* cell.h - the cells of a line of text, as a program or a spreadsheet divides them. */
#pragma once

#include "table/plain_text.h"
#include "table/quotation.h"

/* Points into a text. A zeroed cell is empty. */
struct cell {
    const char *start;
    size_t length;
};

struct cell_reader {
    const char *next; /* at the line's end every cell is empty */
    char separator;   /* a space stands for any run of blanks; with '\0' the line is one cell */
    bool is_wrapped;  /* a spreadsheet kept the whole line in one cell, and quoted it */
    bool is_at_end;   /* no separator followed the last cell */
};

/* A reader that looks inside a line which is wrapped. */
struct cell_reader cell_reader_unwrapping(const char *line, char separator);

/* The cell comes without the blanks and quotes around it. */
struct cell cell_next(struct cell_reader *reader);

/* Whether only empty cells are left. */
bool cells_are_empty(struct cell_reader reader);

/* From after an opening quote; the line's end if it is never closed. */
const char *find_closing_quote(const char *text);

struct cell cell_trimmed(const char *start, const char *end);

/* These two compare in any case. Spaces divide the `words`. */
bool cell_is(struct cell cell, const char *word);
bool cell_is_among(struct cell cell, const char *words);

static inline struct quotation cell_quote(struct cell cell)
{
    return quotation_of(cell.start, cell.length);
}

/* Whether a cell that starts here is a failed formula, such as "#REF!" or "#N/A". */
bool is_spreadsheet_error(const char *cell);

/* Of the rest of a line. A fence is left where a table was pasted from Markdown. */
static inline bool is_comment(const char *text)
{
    return (text[0] == '#' && !is_spreadsheet_error(text)) || strncmp(text, "//", 2) == 0 ||
           strncmp(text, "```", 3) == 0;
}
