#include "tui/signals.h"

#include <curses.h>

#include "base/array.h"

/* endwin is not safe in a handler, but the process is lost anyway and the terminal need not be. */
static void restore_and_crash(int number)
{
    endwin(); // NOLINT(bugprone-signal-handler,cert-sig30-c)
    raise(number);
}

void signals_catch(void)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    const struct sigaction crashing = {.sa_handler = restore_and_crash,
                                       .sa_flags = (int)SA_RESETHAND};

    signals_hold();
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &crashing, NULL);
}
