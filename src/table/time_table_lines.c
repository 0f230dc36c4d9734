/* A table that is lines of text: columns under a header, bare numbers, or labels. */
#include "table/time_table.h"

enum {
    MOST_COLUMNS = 64,
    MOST_TITLE_LINES = 50,
    ROWS_TRIED_UNDER_A_HEADER = 3
};

struct line {
    struct cell text;
    uint32_t number;
    const char *rest;
};

/* Passes over lines that hold nothing but separators. */
static bool take_line(struct line *line)
{
    while (*line->rest) {
        line->text = (struct cell){line->rest, strcspn(line->rest, "\n")};
        line->number++;
        line->rest = next_line(line->rest + line->text.length);
        if (strspn(line->text.start, " \t,;|\"") < line->text.length)
            return true;
    }
    return false;
}

/* In a file of labels also a rule, or the line that Audacity writes for a label's frequencies. */
static bool is_remark(const struct time_table *table, struct line line)
{
    const char *text = line.text.start + strspn(line.text.start, " \t\"");

    return is_comment(text) || (table->options.has_labels &&
                                (*text == '\\' || is_line_end(text + strspn(text, " \t,;|\"-=:"))));
}

/* The first cell of a line that no header describes, at whichever separator leaves a number. */
static struct cell take_first_cell(struct cell line, bool has_decimal_commas,
                                   struct cell_reader *rest)
{
    const char *mark = skip_blanks(line.start, 0) + count_digits(skip_blanks(line.start, 0));
    const bool is_decimal = has_decimal_commas && mark[0] == ',' && is_digit(mark[1]);

    for (const char *separator = is_decimal ? "\t;| " : "\t;|, "; *separator; separator++) {
        *rest = (struct cell_reader){.next = line.start, .separator = *separator};

        const struct cell first = cell_next(rest);

        if (!rest->is_at_end && cell_is_number(first))
            return first;
    }
    *rest = (struct cell_reader){.next = line.start};

    const struct cell whole = cell_next(rest);

    if (cell_is_number(whole) || is_decimal)
        return whole;
    *rest = cell_reader_unwrapping(line.start, ',');
    return cell_next(rest);
}

/* Headers */

struct header {
    struct heading headings[MOST_COLUMNS];
    size_t count;
    char separator;
    struct cell text;
};

struct cells {
    struct cell items[MOST_COLUMNS];
    size_t count;
};

static void split(struct cell line, char separator, struct cells *cells)
{
    struct cell_reader reader = {.next = line.start, .separator = separator};

    for (cells->count = 0; !reader.is_at_end && cells->count < MOST_COLUMNS;)
        cells->items[cells->count++] = cell_next(&reader);
}

/* False if a cell is a number, as none of a header is. */
static bool read_header(struct header *header, struct cell line, char separator)
{
    struct cells names;
    bool has_onset = false;

    split(line, separator, &names);
    *header = (struct header){.count = names.count, .separator = separator, .text = line};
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

/* A title may have the word "time" in it too, but numbers stand under a header. Labels begin with
 * their time, so a title such as "Beat times" must not be taken to name the second column; but a
 * header over an index holds even if its times are damaged. */
static bool has_times_under(const struct time_table *table, const struct header *header,
                            struct line line)
{
    const bool may_be_title = table->options.has_labels && header->separator == ' ' &&
                              header->headings[0].role != CELL_START &&
                              header->headings[0].role != CELL_LABEL;
    bool has_times = false;
    struct cells cells;
    int64_t whole;

    split(header->text, ' ', &cells);
    if (may_be_title && cell_is_among(cells.items[cells.count - 1], "times onsets"))
        return false;
    for (int tried = 0; tried < ROWS_TRIED_UNDER_A_HEADER && take_line(&line); tried++) {
        split(line.text, header->separator, &cells);
        if (may_be_title && cell_is_number(cells.items[0]) &&
            !cell_read_whole(cells.items[0], '.', &whole))
            return false;
        for (size_t i = 0; i < MIN(cells.count, header->count); i++)
            has_times |= header->headings[i].role == CELL_START &&
                         (cell_is_number(cells.items[i]) ||
                          (table->options.has_labels && cell_is_digits(cells.items[0])));
    }
    return has_times;
}

static bool is_header(const struct time_table *table, struct header *header, struct line line)
{
    static const char separators[] = {'\t', ';', ',', '|', '\0', ' '};

    for (size_t i = 0; i < sizeof separators; i++) {
        if ((!separators[i] || memchr(line.text.start, separators[i], line.text.length)) &&
            read_header(header, line.text, separators[i]) && has_times_under(table, header, line))
            return true;
    }
    return false;
}

/* False unless the line has nothing but units, which then go to the header above it. */
static bool take_units(struct header *header, struct cell line)
{
    struct header merged = *header;
    struct cells cells;

    split(line, header->separator, &cells);
    if (cells.count != header->count || header->count == 1)
        return false;
    for (size_t i = 0; i < cells.count; i++) {
        const struct heading heading = heading_of(cells.items[i]);

        if (cell_is_number(cells.items[i]) || heading.role == CELL_KEY || heading.role == CELL_END)
            return false;
        if (merged.headings[i].unit == UNIT_UNSTATED)
            merged.headings[i].unit = heading.unit;
    }
    *header = merged;
    return true;
}

/* A title may begin with a number too, as "120 BPM" does. */
static bool is_beat(struct cell line)
{
    struct cell_reader rest;
    const struct cell first = take_first_cell(line, false, &rest);

    return cell_is_number(first) && !(cell_is_digits(first) && rest.separator == ' ');
}

/* The last such line before the numbers begin. A file of labels has comments in free words, and
 * needs no header, so none is looked for in those or below a beat. */
static bool find_header(const struct time_table *table, struct header *header, struct line *line)
{
    const bool has_labels = table->options.has_labels;
    struct line tried = *line;
    struct header candidate;
    bool is_found = false;

    for (int i = 0; i < MOST_TITLE_LINES && take_line(&tried); i++) {
        const char *text = tried.text.start;

        if (has_labels && is_comment(text) && !strchr(",;|\t", text[1]))
            continue;
        if (is_header(table, &candidate, tried)) {
            if (!is_found || !take_units(header, tried.text))
                *header = candidate;
            *line = tried;
            is_found = true;
        } else if (is_found ? !is_comment(text) : has_labels && is_beat(tried.text)) {
            break;
        }
    }
    return is_found;
}

/* Rows */

static bool read_columns(struct time_table *table, const struct header *header, struct line line,
                         struct failure *failure)
{
    table->has_header = true;
    table->separator = header->separator;
    while (take_line(&line)) {
        struct time_row row = {.line = line.number};
        struct cell_reader reader = {.next = line.text.start, .separator = header->separator};
        struct cells cells;

        if (is_remark(table, line) ||
            (line.text.length == header->text.length &&
             memcmp(line.text.start, header->text.start, line.text.length) == 0))
            continue;
        for (size_t i = 0; i < header->count && !reader.is_at_end; i++) {
            if (time_row_offer(&row, header->headings[i], cell_next(&reader)) &&
                header->headings[i].role == CELL_START)
                row.after_start = reader;
        }
        if (header->separator == ',' && !cells_are_empty(reader) &&
            (!table->options.has_labels || cell_is_digits(row.cells[CELL_START]))) {
            split(line.text, ',', &cells);
            return FAIL(failure,
                        "line %u has %zu cells, but the header has %zu; a number with a "
                        "comma in it needs quotes",
                        line.number, cells.count, header->count);
        }
        if (!time_table_add_row(table, &row, failure))
            return false;
    }
    return true;
}

/* "length: 6.625", or "Duration = 0:06.6". */
static bool take_length(struct time_table *table, struct line line)
{
    const char *start = line.text.start;
    const char *after_name = start + strcspn(start, ":=0123456789\n");
    const struct heading heading = heading_of((struct cell){start, (size_t)(after_name - start)});
    const struct cell value =
        cell_trimmed(after_name + strspn(after_name, ":="), start + line.text.length);

    if (heading.role != CELL_DURATION || !cell_is_number(value))
        return false;
    table->length.line = line.number;
    time_row_offer(&table->length, heading, value);
    return true;
}

static bool counts_musical_time(struct cell line)
{
    struct header header;

    for (const char *separator = "\t;, "; *separator; separator++) {
        const bool is_read = read_header(&header, line, *separator);

        for (size_t i = 0; is_read && i < header.count; i++) {
            if (header.headings[i].role == CELL_MUSICAL_TIME)
                return true;
        }
    }
    return false;
}

static bool read_bare_numbers(struct time_table *table, struct line line, struct failure *failure)
{
    bool has_number = false;

    while (take_line(&line) && (has_number || table->rows.count <= MOST_TITLE_LINES)) {
        struct time_row row = {.line = line.number};
        struct cell text = cell_trimmed(line.text.start, line.text.start + line.text.length);
        struct cell_reader rest;

        while (text.length > 0 && strchr(",;", text.start[text.length - 1]))
            text.length--;
        if (is_remark(table, line) || take_length(table, line))
            continue;
        if (!has_number && counts_musical_time(line.text))
            return FAIL(failure,
                        "line %u: ticks and beats do not say when a note was played; the "
                        "list needs a column such as seconds or time_ms",
                        line.number);

        /* "0,60" may be a time and a key as well as a decimal. */
        if (strcspn(text.start, "\t;,| \n") < text.length &&
            cell_is_number(take_first_cell(line.text, false, &rest)) &&
            cell_is_number(cell_next(&rest)))
            return FAIL(failure,
                        "line %u seems to have several columns, and no header above names "
                        "a time; add one such as `seconds,key`, or `seconds` if the comma "
                        "is part of the number",
                        line.number);
        has_number = has_number || cell_is_number(text);
        time_row_offer(&row, HEADING_OF_BARE_TIMES, text);
        if (!time_table_add_row(table, &row, failure))
            return false;
    }
    return true;
}

/* A first beat that is damaged, as "NaN,1" or "about 0.5" is, must not be taken for a title. */
static bool is_title(struct cell line, struct cell first_word)
{
    const char *digits = line.start + strcspn(line.start, "0123456789\n");
    const char *after = digits + count_digits(digits);

    if (is_spreadsheet_error(line.start))
        return false;
    return digits == after ||
           (digits > line.start + 1 && !strchr(".,", digits[-1]) && is_letter(*line.start) &&
            !((*after == '.' || *after == ',') && is_digit(after[1])) &&
            !cell_is_among(first_word, "nan na n/a null none inf"));
}

/* Whether a line begins as "2,05" does, which is no time and label. */
static bool shows_decimal_comma(const char *text)
{
    for (; *text != '\0'; text = next_line(text)) {
        const char *mark = text + count_digits(text);

        if (mark > text && mark[0] == ',' && mark[1] == '0' && is_digit(mark[2]))
            return true;
    }
    return false;
}

static bool read_labels(struct time_table *table, struct line line, struct failure *failure)
{
    struct heading heading = HEADING_OF_BARE_TIMES;
    bool has_decimal_commas = shows_decimal_comma(line.rest);

    while (take_line(&line)) {
        struct time_row row = {.line = line.number};
        const struct cell text = cell_trimmed(line.text.start, line.text.start + line.text.length);
        const struct cell word =
            cell_trimmed(text.start, text.start + strcspn(text.start, " \t,;|\n"));
        const bool is_above_beats = table->rows.count == 0 && is_title(text, word);

        if (is_above_beats && heading_of(text).role == CELL_START) {
            heading = heading_of(text);
            has_decimal_commas = true;
        } else if (is_above_beats && cell_is_among(word, "beat bar measure tick index id n nr")) {
            table->begins_with_count = true;
        }
        if (is_remark(table, line) || take_length(table, line) || is_above_beats)
            continue;
        time_row_offer(&row, heading,
                       take_first_cell(line.text, has_decimal_commas, &row.after_start));
        if (!time_table_add_row(table, &row, failure))
            return false;
    }
    return true;
}

bool time_table_read_lines(struct time_table *table, const char *text, struct failure *failure)
{
    const struct line start = {.rest = text};
    struct line line = start;
    struct header header = {0};

    if (find_header(table, &header, &line) && (header.count > 1 || !table->options.has_labels))
        return read_columns(table, &header, line, failure);
    return table->options.has_labels ? read_labels(table, start, failure)
                                     : read_bare_numbers(table, start, failure);
}
