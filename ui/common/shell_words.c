#include "common/shell_words.h"

#include <stdlib.h>

bool shell_take_word(const char **line, struct text *word)
{
    const char *next = *line + strspn(*line, " ");
    const char *home = getenv("HOME");
    const bool has_word = *next != '\0';

    if (home && strncmp(next, "~/", 2) == 0) {
        text_add(word, home);
        next++;
    }
    for (char quote = '\0'; *next != '\0' && (quote != '\0' || *next != ' '); next++) {
        if (*next == quote)
            quote = '\0';
        else if (quote == '\0' && (*next == '"' || *next == '\''))
            quote = *next;
        else if (quote != '\'' && *next == '\\' && next[1] != '\0')
            text_add_char(word, *++next);
        else
            text_add_char(word, *next);
    }
    *line = next;
    return has_word;
}
