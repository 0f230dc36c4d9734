#include "table/cell.h"

#include <strings.h>

const char *find_closing_quote(const char *text)
{
    while (!is_line_end(text) && (text[0] != '"' || text[1] == '"'))
        text += text[0] == '"' ? 2 : 1;
    return text;
}

struct cell_reader cell_reader_unwrapping(const char *line, char separator)
{
    const char *start = skip_blanks(line, separator);
    const char *end = *start == '"' ? find_closing_quote(start + 1) : start;
    const bool is_wrapped = *end == '"' && is_line_end(end + 1 + strspn(end + 1, ",;\t ")) &&
                            memchr(start, separator, (size_t)(end - start));

    return (struct cell_reader){start + is_wrapped, separator, is_wrapped, false};
}

/* The last two are the bytes of a no-break space. */
static bool is_padding(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '"' || byte == '\'' || byte == '\xC2' ||
           byte == '\xA0';
}

struct cell cell_trimmed(const char *start, const char *end)
{
    while (start < end && is_padding(*start) && (*start != '\xC2' || start[1] == '\xA0'))
        start++;
    while (end > start && is_padding(end[-1]))
        end--;
    return (struct cell){start, (size_t)(end - start)};
}

struct cell cell_next(struct cell_reader *reader)
{
    const char separator = reader->separator;
    const char *start = skip_blanks(reader->next, separator);
    const char *end = *start == '"' && !reader->is_wrapped ? find_closing_quote(start + 1) : start;

    while (!is_line_end(end) && *end != separator && (separator != ' ' || *end != '\t'))
        end++;
    reader->is_at_end = is_line_end(separator == ' ' ? skip_blanks(end, ' ') : end);
    reader->next = end + !is_line_end(end);
    while (reader->is_wrapped && end > start && strchr(";\t", end[-1]))
        end--;
    return cell_trimmed(start, end);
}

bool cells_are_empty(struct cell_reader reader)
{
    while (!is_line_end(reader.next)) {
        if (cell_next(&reader).length > 0)
            return false;
    }
    return true;
}

bool cell_is(struct cell cell, const char *word)
{
    return cell.length == strlen(word) && strncasecmp(cell.start, word, cell.length) == 0;
}

bool cell_is_among(struct cell cell, const char *words)
{
    while (*words) {
        size_t length = 0;

        while (words[length] > ' ')
            length++;
        if (length == cell.length && strncasecmp(cell.start, words, length) == 0)
            return true;
        words += length + (words[length] == ' ');
    }
    return false;
}

/* The names differ by language, but all are in capitals, and all but a few end with a mark. */
bool is_spreadsheet_error(const char *cell)
{
    const size_t length = strcspn(cell, ",;|\t\r\n \"");

    return cell[0] == '#' && (cell_is_among((struct cell){cell, length}, "#N/A #N/B #N/D #NV") ||
                              (length > 3 && strchr("!?", cell[length - 1]) &&
                               strcspn(cell, "abcdefghijklmnopqrstuvwxyz") >= length));
}
