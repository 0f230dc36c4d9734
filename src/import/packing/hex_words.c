#include "import/packing/hex_words.h"

#include <ctype.h>

struct hex_word hex_word_at(const char *text)
{
    struct hex_word word = {.digits = text};

    if ((text[0] == '0' || text[0] == '\\') && (text[1] | 0x20) == 'x')
        word.digits += 2;
    else if (text[0] == '$')
        word.digits++;
    while (hex_digit_value(word.digits[word.count]) >= 0)
        word.count++;
    word.end = word.digits + word.count;
    word.end +=
        (*word.end | 0x20) == 'h' && (word.count == 2 || isdigit((unsigned char)*word.digits));
    if (isalnum((unsigned char)*word.end) || *word.end == '_')
        word.count = 0;
    return word;
}

const char *skip_hex_separator(const char *text)
{
    if (*text != '\0' && strchr("-:;", *text) &&
        (text[1] == '\n' || hex_word_at(text + 1).count > 0))
        return text + 1;
    text = skip_blanks(text, 0);
    while (*text == ',')
        text = skip_blanks(text + 1, 0);
    return text;
}

void hex_word_add(struct unpacking *unpacking, struct hex_word word, bool is_swapped)
{
    if (word.count == 1) {
        text_add_char(&unpacking->out, (char)hex_digit_value(word.digits[0]));
        return;
    }
    if (word.count % 2 != 0)
        unpacking_flaw(unpacking, FLAW_BAD_PACKING, word.digits,
                       "'%s' has an odd number of hex digits; the last is left out",
                       quotation_of(word.digits, word.count).text);
    for (size_t i = 0, size = word.count / 2; i < size && !unpacking->out.is_cut; i++)
        text_add_char(&unpacking->out,
                      (char)hex_pair_value(word.digits + 2 * (is_swapped ? size - 1 - i : i)));
}
