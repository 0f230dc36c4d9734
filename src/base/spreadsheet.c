#include "base/spreadsheet.h"

#include <string.h>

#include "base/array.h"

/* The names differ by language, but all are in capitals, and all but a few end with a mark. */
bool is_spreadsheet_error(const char *cell)
{
    static const char *const unmarked[] = {"#N/A", "#N/B", "#N/D", "#NV"};
    const size_t length = strcspn(cell, ",;|\t\r\n \"");

    for (size_t i = 0; i < COUNT_OF(unmarked); i++) {
        if (length == strlen(unmarked[i]) && memcmp(cell, unmarked[i], length) == 0)
            return true;
    }
    return cell[0] == '#' && length > 3 && strchr("!?", cell[length - 1]) &&
           strcspn(cell, "abcdefghijklmnopqrstuvwxyz") >= length;
}
