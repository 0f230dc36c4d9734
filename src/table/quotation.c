#include "table/quotation.h"

#include <stdio.h>

#include "base/array.h"
#include "base/unicode.h"

struct quotation quotation_of(const char *word, size_t length)
{
    struct quotation quotation = {""};
    struct text text = {.bytes = quotation.text,
                        .capacity = sizeof quotation.text - strlen("..."),
                        .is_fixed = true};

    unicode_add_visible(&text, word, MIN(length, 4 * sizeof quotation.text));
    snprintf(quotation.text + text.length, sizeof "...", "%s", text.is_cut ? "..." : "");
    return quotation;
}
