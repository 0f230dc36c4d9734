#include "cli/output/paragraph.h"

#include "base/unicode.h"

enum {
    PAGE_COLUMNS = 80
};

static size_t word_length(const char *word)
{
    size_t quoted = 0;

    if (word[0] == '`' || word[0] == '(')
        quoted = 1 + strcspn(word + 1, word[0] == '`' ? "`\n" : ")\n");
    return quoted + strcspn(word + quoted, " \n");
}

void write_paragraph(struct output *output, const char *lead, const char *words)
{
    const size_t indent = strlen(lead);
    size_t column = indent;

    text_add(&output->text, lead);
    while (*words != '\0' && *words != '\n') {
        const size_t length = word_length(words);
        const size_t columns = unicode_columns(words, length);

        if (column > indent && column + 1 + columns >= PAGE_COLUMNS) {
            output_end_line(output);
            text_add_repeated(&output->text, ' ', indent);
            column = indent;
        } else if (column > indent) {
            text_add_char(&output->text, ' ');
            column++;
        }
        unicode_add_visible(&output->text, words, length);
        column += columns;
        words += length + strspn(words + length, " ");
    }
    output_end_line(output);
}

void write_paragraphs(struct output *output, const char *lead, const char *lines)
{
    while (*lines != '\0') {
        write_paragraph(output, lead, lines);
        lines += strcspn(lines, "\n");
        lines += *lines == '\n';
    }
}

void say(struct output *output, enum style style, struct text *sentences)
{
    const char *words = text_string(sentences);

    output->text.is_cut |= sentences->is_cut;
    if (sentences->length > 0) {
        if (style != STYLE_PLAIN)
            output_style(output, style);
        write_paragraph(output, "", words + strspn(words, " "));
        if (style != STYLE_PLAIN)
            output_style(output, STYLE_PLAIN);
    }
    text_free(sentences);
    *sentences = (struct text){0};
}

void say_next(struct output *output, enum style style, struct text *sentences)
{
    if (sentences->length > 0)
        output_end_line(output);
    say(output, style, sentences);
}
