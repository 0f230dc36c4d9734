#include "support/smf_words.h"

#include <ctype.h>
#include <stdlib.h>

void words_fail(struct words *words, const char *expected)
{
    if (!words->has_failed)
        failure_set(words->failure, "line %u: expected %s at '%.*s'", words->line, expected,
                    (int)strcspn(words->next, ";\n"), words->next);
    words->has_failed = true;
}

bool words_remain(struct words *words)
{
    while (*words->next == ' ')
        words->next++;
    if (*words->next == '#')
        words->next += strcspn(words->next, "\n");
    return !words->has_failed && !strchr(";\n", *words->next);
}

bool words_next_statement(struct words *words)
{
    if (words_remain(words))
        words_fail(words, "no more");
    if (words->has_failed || *words->next == '\0')
        return false;
    words->line += *words->next++ == '\n';
    return true;
}

bool words_take_mark(struct words *words, const char *mark)
{
    const size_t length = strlen(mark);

    if (!words_remain(words) || strncmp(words->next, mark, length) != 0)
        return false;
    words->next += length;
    return true;
}

bool words_take(struct words *words, const char *word)
{
    return words_remain(words) && *words->next == *word &&
           strcspn(words->next, " ;\n") == strlen(word) && words_take_mark(words, word);
}

static int64_t plain_number(struct words *words, int64_t low, int64_t high)
{
    char *end = NULL;
    const int64_t value = words_remain(words) ? strtoll(words->next, &end, 10) : 0;

    if (!end || end == words->next || value < low || value > high) {
        words_fail(words, "a number in range");
        return low;
    }
    words->next = end;
    return value;
}

int64_t words_number(struct words *words, int64_t low, int64_t high)
{
    const int64_t first = plain_number(words, low, high);

    if (words->last_pass == 0 || !words_take_mark(words, ".."))
        return first;
    return first + (plain_number(words, low, high) - first) * words->pass / words->last_pass;
}

uint8_t words_key(struct words *words)
{
    static const int semitones_from_c[] = {9, 11, 0, 2, 4, 5, 7};

    if (!words_remain(words) || *words->next < 'A' || *words->next > 'G')
        return (uint8_t)words_number(words, 0, 127);
    int64_t key = semitones_from_c[*words->next++ - 'A'];

    if (*words->next == '#' || *words->next == 'b')
        key += *words->next++ == '#' ? 1 : -1;
    key += 12 * (plain_number(words, -1, 9) + 1);
    if (key < 0 || key > 127)
        words_fail(words, "a key from C-1 to G9");
    return (uint8_t)key;
}

static void add_quoted(struct words *words, struct text *out)
{
    const size_t length = strcspn(words->next, "\"\n");

    text_add_bytes(out, words->next, length);
    words->next += length;
    if (!words_take_mark(words, "\""))
        words_fail(words, "a closing quote");
}

static void add_hex(struct words *words, struct text *out)
{
    if (!isxdigit((uint8_t)words->next[0]) || !isxdigit((uint8_t)words->next[1])) {
        words_fail(words, "two hex digits or quoted text");
        return;
    }
    const char byte = (char)strtol((char[]){words->next[0], words->next[1], '\0'}, NULL, 16);

    words->next += 2;
    for (int64_t count = words_take_mark(words, "*") ? plain_number(words, 0, INT32_MAX) : 1;
         count > 0; count--)
        text_add_char(out, byte);
}

void words_bytes(struct words *words, struct text *out)
{
    while (words_remain(words)) {
        if (words_take_mark(words, "\""))
            add_quoted(words, out);
        else
            add_hex(words, out);
    }
}
