/* terminal.h - starting curses, and always giving the terminal back. */
#pragma once

#include <curses.h>
#include <stdio.h>

#include "base/failure.h"

struct terminal {
    SCREEN *screen;
    FILE *input;
};

/* `type` is NULL for $TERM. The streams stay the caller's. */
bool terminal_open(struct terminal *terminal, const char *type, FILE *input, FILE *output,
                   bool wants_color, struct failure *failure);
void terminal_close(struct terminal *terminal);
