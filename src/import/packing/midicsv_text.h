/* midicsv_text.h - the text of a record such as Title_t, as midicsv or a spreadsheet quoted it. */
#pragma once

#include "table/cell.h"

/* From the best. */
enum text_ending {
    TEXT_CLOSED,
    TEXT_FOLLOWED, /* by more, after its closing quote */
    TEXT_UNCLOSED
};

/* Where the blank that midicsv writes before each cell is still to be seen. */
enum padding {
    PADDING_NONE,
    PADDING_IN_HEADER,
    PADDING_IN_LINE
};

/* Takes all that is left of the line as one text, and undoes its quotes and escapes. */
enum text_ending midicsv_read_text(struct cell_reader *line, enum padding padding,
                                   struct text *out);
