/* column.h - one field of a command's rows. A column is known by its address. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum table_format {
    FORMAT_TEXT = 1,
    FORMAT_CSV = 2,
    FORMAT_JSON = 4
};

enum alignment {
    ALIGN_NUMBER, /* on the first point or colon, or else the right edge */
    ALIGN_LEFT
};

struct column {
    const char *name;    /* in CSV and JSON; NULL if it is for text alone */
    const char *heading; /* in text; NULL if it is not shown there */
    enum alignment alignment;
    uint8_t text_decimals; /* CSV and JSON always get six */
    bool keeps_zeros;      /* "2.500000" rather than "2.5" */
    bool is_not_in_json;
};

#define COLUMN_LIST(...) ((const struct column *const[]){__VA_ARGS__, NULL})
