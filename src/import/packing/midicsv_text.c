#include "import/packing/midicsv_text.h"

#include "base/array.h"

static void add_undoubled(struct text *out, const char *start, const char *end)
{
    for (; start < end; start += start[0] == '"' && start + 1 < end && start[1] == '"' ? 2 : 1)
        text_add_char(out, *start);
}

static enum text_ending ending_at(const struct cell_reader *line, const char *quote)
{
    if (*quote != '"')
        return TEXT_UNCLOSED;
    return is_line_end(quote + 1 +
                       strspn(quote + 1, (const char[]){line->separator, ' ', '\t', '"', '\0'}))
               ? TEXT_CLOSED
               : TEXT_FOLLOWED;
}

static const char *skip_empty_cells(const char *text, char separator)
{
    while (*(text = skip_blanks(text, separator)) == separator ||
           (text[0] == '"' && text[1] == '"' && text[2] != '"'))
        text += *text == '"' ? 2 : 1;
    return text;
}

/* The cells that are left, joined by the commas at which a spreadsheet split them. */
static enum text_ending join_cells(struct cell_reader *line, struct text *out)
{
    for (;;) {
        const char *start = line->next;
        const bool is_quoted = *start == '"';
        const char *end = is_quoted
                              ? find_closing_quote(start + 1)
                              : start + strcspn(start, (const char[]){line->separator, '\n', '\0'});

        if (is_quoted)
            add_undoubled(out, start + 1, end);
        else
            text_add_bytes(out, start, (size_t)(end - start));
        if (is_quoted && (*end != '"' || end[1] != line->separator))
            return ending_at(line, end);
        line->next = end + is_quoted;
        if (is_line_end(skip_empty_cells(line->next, line->separator)))
            return TEXT_CLOSED;
        line->next++;
        text_add_char(out, ',');
    }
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
 * cell, so they split the text at its commas, and quote each piece again. Where cells have no such
 * space, a space and a quote inside a cell belong to the text. */
enum text_ending midicsv_read_text(struct cell_reader *line, enum padding padding, struct text *out)
{
    const char *start = skip_blanks(line->next, line->separator);
    const bool is_as_written = *start == '"' && start != line->next;
    struct text inner = {0};
    enum text_ending ending = TEXT_CLOSED;

    if (line->is_wrapped)
        add_undoubled(&inner, line->next, find_closing_quote(line->next));
    else if (is_as_written)
        text_add_bytes(&inner, line->next, strcspn(line->next, "\n"));
    else
        ending = join_cells(line, &inner);

    const char *whole = text_string(&inner);
    const char *text = skip_blanks(whole, 0);
    const char *end = find_closing_quote(text + (*text == '"'));
    const bool was_quoted_again = padding != PADDING_NONE && text != whole && *end == '"';

    if (*text == '"' && (line->is_wrapped || is_as_written || was_quoted_again)) {
        add_undoubled(out, text + 1, end);
        ending = MAX(ending, ending_at(line, end));
    } else {
        text_add(out,
                 *start != '"' && (padding == PADDING_IN_LINE || line->is_wrapped) ? text : whole);
    }
    out->is_cut |= inner.is_cut;
    text_free(&inner);
    line->next += strcspn(line->next, "\n");
    undo_escapes(out);
    return ending;
}
