/* quotation.h - a word of the input as a message shows it: visible, and cut short if it is long. */
#pragma once

#include <stddef.h>

struct quotation {
    char text[48];
};

struct quotation quotation_of(const char *word, size_t length);
