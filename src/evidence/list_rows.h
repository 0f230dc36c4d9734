/* list_rows.h - a list of times as cells of text, between its syntax and its meaning. */
#pragma once

#include "base/spreadsheet.h"
#include "evidence/time_list.h"

/* Points into the text. A zeroed cell is empty. */
struct cell {
    const char *start;
    size_t length;
};

enum cell_role {
    CELL_START,
    CELL_END,
    CELL_DURATION,
    CELL_KEY,
    CELL_BAR,
    CELL_BEAT,
    CELL_VELOCITY,
    CELL_TYPE,
    CELL_ROLE_COUNT,
    CELL_MUSICAL_TIME, /* ticks or beats, which say nothing of a player */
    CELL_OTHER
};

/* What the name of a column or of a JSON field says. */
struct heading {
    enum cell_role role;
    enum time_unit unit;
    int merit; /* of two for one role, the higher is used */
};

struct heading heading_of(struct cell name);

/* The unit that a word such as "ms" or "seconds" names, or UNIT_UNSTATED. */
enum time_unit unit_of_word(struct cell word);

struct list_row {
    struct cell cells[CELL_ROLE_COUNT];
    uint8_t units[CELL_ROLE_COUNT]; /* each an enum time_unit */
    int8_t merits[CELL_ROLE_COUNT];
    uint32_t line;
};

/* Keeps the cell unless the row has a better one in that role. */
void list_row_offer(struct list_row *row, struct heading heading, struct cell cell);

struct list_rows {
    ARRAY(struct list_row) rows;
    struct list_row length; /* its duration is that of the song */
    bool has_semicolons;
};

/* Each takes a text that is ended by a zero byte, and whose lines end in '\n'. */
bool list_rows_of_table(struct list_rows *rows, const char *text, struct failure *failure);
bool list_is_json(const char *text);
bool list_rows_of_json(struct list_rows *rows, const char *text, struct failure *failure);

/* Without spaces or quotes at either end. */
struct cell cell_trimmed(struct cell cell);

/* Without regard to case. */
bool cell_is(struct cell cell, const char *word);

/* Of the rest of a line. A fence is left where a list was pasted from Markdown. */
static inline bool is_comment(const char *text)
{
    return (text[0] == '#' && !is_spreadsheet_error(text)) || strncmp(text, "//", 2) == 0 ||
           strncmp(text, "```", 3) == 0;
}

static inline bool is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool is_letter(char character)
{
    return (character | 0x20) >= 'a' && (character | 0x20) <= 'z';
}
