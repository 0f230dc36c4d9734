#include "tui/terminal.h"

#include <stdlib.h>

#include "tui/drawing/theme.h"

enum {
    ESCAPE_DELAY_MS = 25
};

bool terminal_open(struct terminal *terminal, const char *type, FILE *input, FILE *output,
                   bool wants_color, struct failure *failure)
{
    const char *name = type ? type : getenv("TERM");

    *terminal = (struct terminal){newterm(type, output, input), input};
    if (!terminal->screen)
        return FAIL(failure, "unknown terminal '%s'; set TERM, or use `midiscope info`",
                    name ? name : "");
    if (!tigetstr("cup")) {
        terminal_close(terminal);
        return FAIL(failure, "terminal '%s' cannot move its cursor; use `midiscope info`", name);
    }
    cbreak();
    noecho();
    nonl();
    keypad(stdscr, TRUE);
    nodelay(stdscr, TRUE);
    typeahead(-1);
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_DELAY_MS);

    /* With no interval a press arrives at once, instead of waiting to become a click. */
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | BUTTON4_PRESSED | BUTTON5_PRESSED, NULL);
    mouseinterval(0);
    theme_start(wants_color);
    return true;
}

void terminal_close(struct terminal *terminal)
{
    endwin();
    delscreen(terminal->screen);
}
