/* spreadsheet.h - what a spreadsheet leaves in the text that it saves. */
#pragma once

#include <stdbool.h>

/* Whether a cell that starts here is a failed formula, such as "#REF!" or "#N/A", and no comment.
 */
bool is_spreadsheet_error(const char *cell);
