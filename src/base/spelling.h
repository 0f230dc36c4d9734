/* spelling.h - the known word that a mistyped one was probably meant to be. */
#pragma once

#include <stddef.h>

struct spelling {
    const char *typed;
    const char *closest; /* NULL while nothing offered is near enough */
    size_t distance;
};

/* Start with `{.typed = word}` and offer every known word. */
void spelling_offer(struct spelling *spelling, const char *known);
