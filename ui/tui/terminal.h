/* terminal.h - starting curses, and always giving the terminal back. */
#pragma once

#include <curses.h>
#include <stdio.h>
#include <termios.h>

#include "base/failure.h"

struct terminal {
    SCREEN *screen;
    FILE *input;
    struct termios first_modes;
    bool has_modes;
};

/* `type` is NULL for $TERM. The streams stay the caller's. */
bool terminal_open(struct terminal *terminal, const char *type, FILE *input, FILE *output,
                   bool wants_color, struct failure *failure);
void terminal_close(struct terminal *terminal);

/* Call before it opens, or curses installs handlers of its own. No signal then leaves it raw. */
void terminal_catch_signals(void);
