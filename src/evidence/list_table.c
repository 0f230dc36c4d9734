/* A list that is lines of text: a table with a header, or bare numbers. */
#include "evidence/list_rows.h"

#include "evidence/list_number.h"

enum {
    MOST_COLUMNS = 64,
    MOST_TITLE_LINES = 50,
    NO_SEPARATOR = '\n'
};

#define BARE_TIME ((struct heading){CELL_START, UNIT_UNSTATED, 1})

struct line {
    struct cell text;
    uint32_t number;
    const char *rest;
};

/* Passes over lines that hold nothing but separators. */
static bool next_line(struct line *line)
{
    while (*line->rest) {
        line->text = (struct cell){line->rest, strcspn(line->rest, "\n")};
        line->number++;
        line->rest += line->text.length + (line->rest[line->text.length] == '\n');
        if (strspn(line->text.start, " \t,;|\"") < line->text.length)
            return true;
    }
    return false;
}

struct cells {
    struct cell items[MOST_COLUMNS];
    size_t count;
};

static bool separates(char separator, char character)
{
    return character == separator || (separator == ' ' && character == '\t');
}

static void split(struct cell text, char separator, struct cells *cells)
{
    const char *end = text.start + text.length;

    cells->count = 0;
    for (const char *next = text.start; next <= end && cells->count < MOST_COLUMNS; next++) {
        const char *start = next;

        for (bool is_quoted = false; next < end && (is_quoted || !separates(separator, *next));)
            is_quoted ^= *next++ == '"';
        if (next > start || separator != ' ')
            cells->items[cells->count++] =
                cell_trimmed((struct cell){start, (size_t)(next - start)});
    }
}

struct header {
    struct heading headings[MOST_COLUMNS];
    size_t count;
    char separator;
    struct cell text;
};

static size_t count_role(const struct header *header, enum cell_role role)
{
    size_t count = 0;

    for (size_t i = 0; i < header->count; i++)
        count += header->headings[i].role == role;
    return count;
}

/* False if a cell is a number, as none of a header is. */
static bool read_header(struct header *header, struct cell text, char separator)
{
    struct cells names;
    bool has_onset = false;

    split(text, separator, &names);
    *header = (struct header){.count = names.count, .separator = separator, .text = text};
    for (size_t i = 0; i < names.count; i++) {
        if (cell_is_number(names.items[i]))
            return false;
        header->headings[i] = heading_of(names.items[i]);
        has_onset |= cell_is(names.items[i], "onset");

        /* Elsewhere an offset counts bytes. */
        if (has_onset && cell_is(names.items[i], "offset"))
            header->headings[i] = (struct heading){CELL_END, UNIT_UNSTATED, 1};
    }
    return true;
}

/* A title may have the word "time" in it too, but numbers stand under a header. */
static bool has_times_under(const struct header *header, struct line line)
{
    struct cells cells;

    for (int tried = 0; tried < 3 && next_line(&line); tried++) {
        split(line.text, header->separator, &cells);
        for (size_t i = 0; i < MIN(cells.count, header->count); i++) {
            if (header->headings[i].role == CELL_START && cell_is_number(cells.items[i]))
                return true;
        }
    }
    return false;
}

static bool is_header(struct header *header, struct line line)
{
    static const char separators[] = {'\t', ';', ',', '|', NO_SEPARATOR, ' '};

    for (size_t i = 0; i < sizeof separators; i++) {
        if ((separators[i] == NO_SEPARATOR ||
             memchr(line.text.start, separators[i], line.text.length)) &&
            read_header(header, line.text, separators[i]) && has_times_under(header, line))
            return true;
    }
    return false;
}

/* False unless the line has nothing but units, which then go to the header above it. */
static bool take_units(struct header *header, struct cell text)
{
    struct header merged = *header;
    struct cells cells;

    split(text, header->separator, &cells);
    for (size_t i = 0; i < MIN(cells.count, header->count); i++) {
        const struct heading heading = heading_of(cells.items[i]);

        if (cell_is_number(cells.items[i]) || heading.role == CELL_KEY || heading.role == CELL_END)
            return false;
        if (heading.unit != UNIT_UNSTATED && merged.headings[i].unit == UNIT_UNSTATED)
            merged.headings[i].unit = heading.unit;
    }
    if (cells.count != header->count || header->count == 1)
        return false;
    *header = merged;
    return true;
}

/* The last such line before the numbers begin. */
static bool find_header(struct header *header, struct line *line)
{
    struct line tried = *line;
    struct header candidate;
    bool is_found = false;

    for (int i = 0; i < MOST_TITLE_LINES && next_line(&tried); i++) {
        if (is_header(&candidate, tried)) {
            if (!is_found || !take_units(header, tried.text))
                *header = candidate;
            *line = tried;
            is_found = true;
        } else if (is_found && !is_comment(tried.text.start)) {
            break;
        }
    }
    return is_found;
}

static bool read_table(struct list_rows *rows, const struct header *header, struct line line,
                       struct failure *failure)
{
    struct cells cells;

    rows->has_semicolons = header->separator == ';';
    while (next_line(&line)) {
        struct list_row row = {.line = line.number};

        if (is_comment(line.text.start) ||
            (line.text.length == header->text.length &&
             memcmp(line.text.start, header->text.start, line.text.length) == 0))
            continue;
        split(line.text, header->separator, &cells);
        while (cells.count > header->count && cells.items[cells.count - 1].length == 0)
            cells.count--;
        if (cells.count > header->count && header->separator == ',')
            return FAIL(failure,
                        "line %u has %zu cells, but the header has %zu; a number with a "
                        "comma in it needs quotes",
                        line.number, cells.count, header->count);
        for (size_t i = 0; i < MIN(cells.count, header->count); i++)
            list_row_offer(&row, header->headings[i], cells.items[i]);
        if (!ARRAY_PUSH(&rows->rows, row))
            return FAIL_NO_MEMORY(failure);
    }
    return true;
}

/* "length: 6.625", or "Duration = 0:06.6". */
static bool take_length(struct list_rows *rows, struct line line)
{
    const size_t name_length = strcspn(line.text.start, ":=0123456789\n");
    const struct heading heading = heading_of((struct cell){line.text.start, name_length});
    const size_t passed = name_length + strspn(line.text.start + name_length, ":=");
    const struct cell value =
        cell_trimmed((struct cell){line.text.start + passed, line.text.length - passed});

    if (heading.role != CELL_DURATION || !cell_is_number(value))
        return false;
    rows->length.line = line.number;
    list_row_offer(&rows->length, heading, value);
    return true;
}

static bool counts_musical_time(struct cell text)
{
    struct header header = {0};

    for (const char *separator = "\t;, "; *separator; separator++) {
        if (read_header(&header, text, *separator) && count_role(&header, CELL_MUSICAL_TIME) > 0)
            return true;
    }
    return false;
}

static bool is_row_of_numbers(struct cell text)
{
    struct cells cells;

    for (const char *separator = "\t;,| "; *separator; separator++) {
        split(text, *separator, &cells);
        if (cells.count > 1 && cell_is_number(cells.items[0]) && cell_is_number(cells.items[1]))
            return true;
    }
    return false;
}

static bool read_bare_numbers(struct list_rows *rows, struct line line, struct failure *failure)
{
    bool has_number = false;

    while (next_line(&line)) {
        struct list_row row = {.line = line.number};
        struct cell text = cell_trimmed(line.text);

        while (text.length > 0 && strchr(",;", text.start[text.length - 1]))
            text.length--;
        if (is_comment(line.text.start) || take_length(rows, line))
            continue;
        if (!has_number && counts_musical_time(text))
            return FAIL(failure,
                        "line %u: ticks and beats do not say when a note was played; the "
                        "list needs a column such as seconds or time_ms",
                        line.number);

        /* "0,60" may be a time and a key as well as a decimal. */
        if (is_row_of_numbers(text) && !(line.text.start[0] == '"' && cell_is_number(text)))
            return FAIL(failure,
                        "line %u seems to have several columns, and no header above names "
                        "a time; add one such as `seconds,key`, or `seconds` if the comma "
                        "is part of the number",
                        line.number);
        has_number |= cell_is_number(text);
        if (!has_number && rows->rows.count > MOST_TITLE_LINES)
            break;
        list_row_offer(&row, BARE_TIME, text);
        if (!ARRAY_PUSH(&rows->rows, row))
            return FAIL_NO_MEMORY(failure);
    }
    return true;
}

bool list_rows_of_table(struct list_rows *rows, const char *text, struct failure *failure)
{
    struct line line = {.rest = text};
    struct header header = {0};

    return find_header(&header, &line) ? read_table(rows, &header, line, failure)
                                       : read_bare_numbers(rows, line, failure);
}
