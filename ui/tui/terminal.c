#include "tui/terminal.h"

#include <stdlib.h>

#include "common/signals.h"
#include "tui/drawing/theme.h"
#include "tui/state/keys.h"

enum {
    ESCAPE_DELAY_MS = 25
};

/* Ctrl-S would hold up the music with the screen. And Ctrl-Z discards the keys that are waiting, so
 * a read must never wait for one that it has been promised. */
static void keep_flowing(int descriptor)
{
    struct termios modes;

    if (tcgetattr(descriptor, &modes) != 0)
        return;
    modes.c_iflag &= ~(tcflag_t)IXON;
    modes.c_cc[VMIN] = 0;
    tcsetattr(descriptor, TCSANOW, &modes);
    def_prog_mode();
}

bool terminal_open(struct terminal *terminal, const char *type, FILE *input, FILE *output,
                   bool wants_color, struct failure *failure)
{
    const char *name = type ? type : getenv("TERM");

    *terminal = (struct terminal){.input = input};
    terminal->has_modes = tcgetattr(fileno(input), &terminal->first_modes) == 0;
    terminal->screen = newterm(type, output, input);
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
    typeahead(-1);
    keep_flowing(fileno(input));
    keys_start();
    if (!getenv("ESCDELAY"))
        set_escdelay(ESCAPE_DELAY_MS);

    /* With no interval a press arrives at once, instead of waiting to become a click. */
    mousemask(BUTTON1_PRESSED | BUTTON1_RELEASED | WHEEL_EVENTS, NULL);
    mouseinterval(0);
    theme_start(wants_color);
    return true;
}

void terminal_close(struct terminal *terminal)
{
    endwin();
    delscreen(terminal->screen);

    /* Curses sets the modes through its output, which may have been given up as stalled. */
    if (terminal->has_modes)
        tcsetattr(fileno(terminal->input), TCSANOW, &terminal->first_modes);
}

static void leave_curses(void)
{
    endwin();
}

void terminal_catch_signals(void)
{
    signals_hold();
    signals_defer_suspend();
    signals_set_last_resort(leave_curses);
}
