/* Bytes as a program's source holds them: in an array, a string or a URI. */
#include <ctype.h>

#include "import/packing/chunk_walk.h"
#include "import/packing/spelled_bytes.h"

/* Takes one character of a literal, which may be an escape. */
static char read_character(const char **text)
{
    static const char letters[] = "abfnrtv";
    static const char controls[] = "\a\b\f\n\r\t\v";
    const char *next = *text;
    int value = (unsigned char)*next++;

    if (value == '\\' && *next == 'x' && hex_digit_value(next[1]) >= 0) {
        const int pair = hex_pair_value(next + 1);

        value = pair >= 0 ? pair : hex_digit_value(next[1]);
        next += pair >= 0 ? 3 : 2;
    } else if (value == '\\' && *next >= '0' && *next <= '7') {
        for (value = 0; *next >= '0' && *next <= '7' && next - *text <= 3; next++)
            value = value * 8 + (*next - '0');
    } else if (value == '\\' && *next != '\0') {
        const char *letter = strchr(letters, *next);

        value = (unsigned char)(letter ? controls[letter - letters] : *next);
        next++;
    }
    *text = next;
    return (char)value;
}

/* Past blanks, comments, and any of `marks`. */
static const char *skip_filling(const char *text, const char *marks)
{
    for (;;) {
        text = skip_blanks(text, 0);
        if (*text != '\0' && strchr(marks, *text)) {
            text++;
        } else if (*text == '#' || strncmp(text, "//", 2) == 0) {
            text = next_line(text);
        } else if (strncmp(text, "/*", 2) == 0) {
            const char *end = strstr(text + 2, "*/");

            text = end ? end + 2 : text + strlen(text);
        } else {
            return text;
        }
    }
}

const char *read_string_literal(struct unpacking *unpacking, const char *start)
{
    const char quote = *start;
    const char *next = start;
    const char *end = start;

    while (*next == quote && !unpacking->out.is_cut) {
        for (next++; *next != quote && *next != '\n' && *next != '\0' && !unpacking->out.is_cut;)
            text_add_char(&unpacking->out, read_character(&next));
        end = next + (*next == quote);
        next = skip_filling(end, "\n+\\");
        next += *next == 'b';
    }
    return end;
}

const char *read_percent_escapes(struct unpacking *unpacking, const char *start)
{
    const char *next = start;
    const char *scheme = start;

    /* An apostrophe may be a byte, unless one began the URI. */
    while (scheme > unpacking->text && isgraph((unsigned char)scheme[-1]) &&
           !strchr("\"'", scheme[-1]))
        scheme--;

    const char quote = (char)(scheme > unpacking->text && scheme[-1] == '\'' ? '\'' : '"');

    while (isgraph((unsigned char)*next) && *next != quote && !unpacking->out.is_cut) {
        const int escaped = *next == '%' ? hex_pair_value(next + 1) : -1;

        text_add_char(&unpacking->out, (char)(escaped >= 0 ? escaped : *next));
        next += escaped >= 0 ? 3 : 1;
    }
    return next;
}

/* Past commas too, and a cast such as "(byte)" or "(unsigned char)". */
static const char *skip_to_element(const char *text)
{
    text = skip_filling(text, ",\n\\");
    if (text[0] != '(' || !islower((unsigned char)text[1]))
        return text;

    const char *end = text + 1 + strspn(text + 1, "abcdefghijklmnopqrstuvwxyz0123456789_ ");

    return *end == ')' ? skip_blanks(end + 1, 0) : text;
}

/* Moves past the element even if it is no byte. Java's bytes are signed. */
static bool read_element(const char **text, char *byte)
{
    const char *start = *text;
    char *end;

    if (start[0] == '\'' && start[1] != '\0') {
        (*text)++;
        *byte = read_character(text);
        if (**text == '\'') {
            (*text)++;
            return true;
        }
    }

    const bool is_binary = start[0] == '0' && (start[1] | 0x20) == 'b';
    const long value = strtol(start + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);

    *byte = (char)value;
    *text = start + MAX(strcspn(start, ", \t\n/#;)]}\xC2"), 1);
    return end != start && end + ((*end | 0x20) == 'u') == *text && value >= INT8_MIN &&
           value <= UINT8_MAX;
}

const char *read_byte_array(struct unpacking *unpacking, const char *start)
{
    const bool has_bracket = start > unpacking->text && start[-1] != '\n';
    const char *next = skip_to_element(start);
    struct chunk_walk walk = {0};

    while (!strchr("}]);", *next) && !unpacking->out.is_cut) {
        const char *element = next;
        char byte;

        if (!has_bracket && is_repeat_mark(element) &&
            !chunk_walk_has_song(&walk, &unpacking->out)) {
            unpacking_flaw_repeat(unpacking, element);
            next = skip_to_element(next_line(element));
            continue;
        }
        if (!read_element(&next, &byte)) {
            /* With no bracket to end them, the numbers end at the first word. */
            if (!has_bracket)
                return element;
            unpacking_flaw(unpacking, FLAW_BAD_PACKING, element, "'%s' is not a byte; read as 0",
                           quotation_of(element, (size_t)(next - element)).text);
            byte = 0;
        }
        text_add_char(&unpacking->out, byte);
        next = skip_to_element(next);
    }
    return next;
}
