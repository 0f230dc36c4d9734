#include "import/packing/csv_cells.h"

#include <ctype.h>
#include <strings.h>

#define LARGEST_NUMBER INT64_C(1000000000000000)

/* From after an opening quote; the line's end if it is never closed. */
static const char *closing_quote(const char *text)
{
    while (!is_line_end(text) && (text[0] != '"' || text[1] == '"'))
        text += text[0] == '"' ? 2 : 1;
    return text;
}

struct csv_line csv_line_at(const char *start, char separator)
{
    start = skip_blanks(start, separator);
    if (*start == '"') {
        const char *end = closing_quote(start + 1);

        if (*end == '"' && is_line_end(end + 1 + strspn(end + 1, ",;\t ")) &&
            memchr(start, separator, (size_t)(end - start)))
            return (struct csv_line){
                .next = start + 1, .separator = separator, .is_one_cell = true};
    }

    /* A table need not begin in the first column. */
    while (*start == separator &&
           (separator != ';' || start[1] == ';' || isdigit((unsigned char)start[1])))
        start++;
    return (struct csv_line){.next = start, .separator = separator};
}

static const char *cell_end(const struct csv_line *line, const char *text)
{
    while (!is_line_end(text) && *text != line->separator)
        text++;
    return text;
}

static struct csv_cell trimmed(const char *start, const char *end, bool drops_quotes)
{
    start = skip_blanks(start, '\t');
    while (drops_quotes && start < end && *start == '"')
        start = skip_blanks(start + 1, '\t');
    while (end > start && (strchr(" \t\xA0\xC2", end[-1]) || (drops_quotes && end[-1] == '"')))
        end--;
    return (struct csv_cell){start, end > start ? (size_t)(end - start) : 0};
}

struct csv_cell csv_next_cell(struct csv_line *line)
{
    const char *start = skip_blanks(line->next, line->separator);
    const bool is_quoted = *start == '"' && !line->is_one_cell;
    const char *end = cell_end(line, is_quoted ? closing_quote(start + 1) : start);

    line->was_padded = start != line->next;
    line->next = end + (*end == line->separator);
    while (line->is_one_cell && end > start && strchr(";\t", end[-1]))
        end--;
    return trimmed(start, end, true);
}

bool csv_is_at_end(struct csv_line line)
{
    while (!is_line_end(line.next)) {
        if (csv_next_cell(&line).length > 0)
            return false;
    }
    return true;
}

bool csv_cell_is(struct csv_cell cell, const char *word)
{
    return cell.length == strlen(word) && strncasecmp(cell.start, word, cell.length) == 0;
}

/* Numbers */

static size_t count_digits(const char *text, const char *end)
{
    size_t count = 0;

    while (text + count < end && isdigit((unsigned char)text[count]))
        count++;
    return count;
}

/* The length of a mark that three digits follow; 0 if there is none. */
static size_t thousands_mark(const char *text, const char *end)
{
    static const char *const marks[] = {",", ".", " ", "'", "\xA0", "\u00A0", "\u202F", "\u2019"};

    for (size_t i = 0; text < end && i < COUNT_OF(marks); i++) {
        const size_t length = strlen(marks[i]);

        if (strncmp(text, marks[i], length) == 0 && count_digits(text + length, end) == 3)
            return length;
    }
    return 0;
}

static const char *add_digits(const char *text, const char *end, int64_t *value)
{
    for (; text < end && isdigit((unsigned char)*text); text++)
        *value = MIN(*value * 10 + (*text - '0'), LARGEST_NUMBER);
    return text;
}

/* What follows the whole part: decimals, an exponent, or both. */
static bool scale_by_rest(const char *next, const char *end, int64_t *value)
{
    const bool has_point = next < end && (*next == '.' || *next == ',');
    const char *decimals = next + has_point;
    const size_t decimal_count = count_digits(decimals, end);
    int64_t exponent = 0;

    next = decimals + decimal_count;
    if (next + 1 < end && (*next | 0x20) == 'e')
        next = add_digits(next + 1 + (next[1] == '+'), end, &exponent);
    exponent = MIN(exponent, 20);
    for (size_t i = 0; i < MAX(decimal_count, (size_t)exponent); i++) {
        const int digit = i < decimal_count ? decimals[i] - '0' : 0;

        if (i < (size_t)exponent)
            *value = MIN(*value * 10 + digit, LARGEST_NUMBER);
        else if (digit != 0)
            return false;
    }
    return next == end;
}

enum csv_number csv_cell_number(struct csv_cell cell, char separator, int64_t *value)
{
    const char *end = cell.start + cell.length;
    const size_t minus = strncmp(cell.start, "\u2212", 3) == 0 ? 3 : cell.start[0] == '-';
    const char *first = cell.start + minus + (cell.start[0] == '+');

    *value = 0;

    const char *next = add_digits(first, end, value);

    if (next == first)
        return CSV_NOT_WHOLE;
    if (next - first <= 3 && *value != 0 && !memchr(first, 'E', (size_t)(end - first))) {
        if (end - next == 4 && strncmp(next + 1, "000", 3) == 0 &&
            (*next == '.' || (*next == ',' && separator != ',')))
            return CSV_AMBIGUOUS;
        for (size_t mark; (mark = thousands_mark(next, end)) > 0;)
            next = add_digits(next + mark, end, value);
    }
    if (!scale_by_rest(next, end, value))
        return CSV_NOT_WHOLE;
    *value = minus > 0 ? -*value : *value;
    return CSV_WHOLE;
}

bool csv_cell_may_be_decimal(struct csv_cell cell, char separator)
{
    const size_t digits = count_digits(cell.start, cell.start + cell.length);

    return (separator == ',' || separator == ';') && digits > 0 && cell.length == digits + 4 &&
           cell.start[digits] == (separator == ',' ? '.' : ',') &&
           count_digits(cell.start + digits + 1, cell.start + cell.length) == 3 &&
           strncmp(cell.start + digits + 1, "000", 3) != 0;
}

bool csv_column_marks_thousands(const char *text, char separator, size_t column)
{
    int64_t first_marked = 0;
    bool has_two_marked = false;

    for (; *text != '\0'; text = next_line(text)) {
        struct csv_line line = csv_line_at(text, separator);
        struct csv_cell cell = csv_next_cell(&line);
        int64_t value;

        for (size_t i = 0; i < column; i++)
            cell = csv_next_cell(&line);

        const size_t digits = count_digits(cell.start, cell.start + cell.length);

        if (digits == 0)
            continue;
        if (digits > 3 || csv_cell_number(cell, separator, &value) == CSV_NOT_WHOLE)
            return false;
        if (csv_cell_may_be_decimal(cell, separator)) {
            has_two_marked |= first_marked != 0 && value != first_marked;
            first_marked = first_marked != 0 ? first_marked : value;
        }
    }
    return has_two_marked;
}

/* Texts */

static void add_undoubled(struct text *out, const char *start, const char *end)
{
    for (; start < end; start += start[0] == '"' && start + 1 < end && start[1] == '"' ? 2 : 1)
        text_add_char(out, *start);
}

static enum csv_text ending_at(const struct csv_line *line, const char *quote)
{
    if (*quote != '"')
        return CSV_TEXT_UNCLOSED;
    return is_line_end(quote + 1 +
                       strspn(quote + 1, (const char[]){line->separator, ' ', '\t', '"', '\0'}))
               ? CSV_TEXT_WHOLE
               : CSV_TEXT_FOLLOWED;
}

/* The cells that are left, joined by the commas at which a spreadsheet split them. */
static enum csv_text join_cells(struct csv_line *line, struct text *out)
{
    for (bool has_more = true; has_more;) {
        const char *start = line->next;
        const bool is_quoted = *start == '"';
        const char *end = is_quoted ? closing_quote(start + 1) : cell_end(line, start);

        if (is_quoted)
            add_undoubled(out, start + 1, end);
        else
            text_add_bytes(out, start, (size_t)(end - start));
        if (is_quoted && (*end != '"' || end[1] != line->separator))
            return ending_at(line, end);
        csv_next_cell(line);
        has_more = !csv_is_at_end(*line);
        if (has_more)
            text_add_char(out, ',');
    }
    return CSV_TEXT_WHOLE;
}

/* A backslash stands before another, or before a byte in three octal digits. */
static void undo_escapes(struct text *text)
{
    const char *bytes = text_string(text);
    size_t kept = 0;

    for (size_t i = 0; i < text->length; i++) {
        char byte = bytes[i];

        if (byte == '\\' && bytes[i + 1] == '\\') {
            i++;
        } else if (byte == '\\' && strspn(bytes + i + 1, "01234567") >= 3) {
            byte = (char)((bytes[i + 1] & 7) << 6 | (bytes[i + 2] & 7) << 3 | (bytes[i + 3] & 7));
            i += 3;
        }
        text->bytes[kept++] = byte;
    }
    text->length = kept;
}

/* midicsv puts a space before a text's quote. To most spreadsheets the quote is then part of the
 * cell, so they split the text at its commas, and quote each piece again. */
enum csv_text csv_read_text(struct csv_line *line, struct text *out)
{
    const char *start = skip_blanks(line->next, line->separator);
    struct text inner = {0};
    const bool is_padded = line->was_padded || line->is_one_cell;
    enum csv_text ending = CSV_TEXT_WHOLE;

    if (line->is_one_cell) {
        add_undoubled(&inner, line->next, closing_quote(line->next));
    } else if (*start == '"' && start != line->next) {
        text_add_bytes(&inner, line->next, strcspn(line->next, "\n"));
    } else {
        ending = join_cells(line, &inner);
    }

    const char *whole = text_string(&inner);
    const char *text = skip_blanks(whole, 0);

    if (*text == '"' && (text != whole || line->is_one_cell)) {
        const char *end = closing_quote(text + 1);

        add_undoubled(out, text + 1, end);
        ending = MAX(ending, ending_at(line, end));
    } else {
        text_add(out, *start == '"' || !is_padded ? whole : text);
    }
    out->is_cut |= inner.is_cut;
    text_free(&inner);
    line->next += strcspn(line->next, "\n");
    undo_escapes(out);
    return ending;
}
