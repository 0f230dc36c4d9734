/* shell_words.h - a typed line, split into words as a shell splits it. */
#pragma once

#include "base/text.h"

/* Appends the next word without its quotes and backslashes, and with a leading ~/ spelled out.
 * False if there is none. A quote that is left open ends with the line. */
bool shell_take_word(const char **line, struct text *word);
