#include "tui/signals.h"

#include <curses.h>

#include "base/array.h"

static volatile sig_atomic_t quit_signal;
static volatile sig_atomic_t has_resumed;
static sigset_t waiting_mask;
static bool is_catching;

static void note_signal(int number)
{
    if (number == SIGCONT)
        has_resumed = true;
    else
        quit_signal = number;
}

/* endwin is not safe in a handler, but the process is lost anyway and the terminal need not be. */
static void restore_and_crash(int number)
{
    endwin(); // NOLINT(bugprone-signal-handler,cert-sig30-c)
    raise(number);
}

void signals_catch(void)
{
    static const int noted[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGCONT};
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
    const struct sigaction noting = {.sa_handler = note_signal};
    const struct sigaction crashing = {.sa_handler = restore_and_crash,
                                       .sa_flags = (int)SA_RESETHAND};
    sigset_t held;

    sigemptyset(&held);
    sigaddset(&held, SIGWINCH);
    sigaddset(&held, SIGTSTP);
    for (size_t i = 0; i < COUNT_OF(noted); i++) {
        sigaddset(&held, noted[i]);
        sigaction(noted[i], &noting, NULL);
    }
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &crashing, NULL);
    sigprocmask(SIG_BLOCK, &held, &waiting_mask);
    is_catching = true;
}

const sigset_t *signals_waiting_mask(void)
{
    return is_catching ? &waiting_mask : NULL;
}

bool signals_ask_to_quit(void)
{
    return quit_signal != 0;
}

bool signals_take_resumed(void)
{
    const bool resumed = has_resumed;

    has_resumed = false;
    return resumed;
}

void signals_finish(void)
{
    if (quit_signal == 0)
        return;
    signal(quit_signal, SIG_DFL);
    sigprocmask(SIG_SETMASK, &waiting_mask, NULL);
    raise(quit_signal);
}
