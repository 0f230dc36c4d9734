#include "common/signals.h"

#include "base/array.h"

static volatile sig_atomic_t quit_signal;
static volatile sig_atomic_t has_resumed;
static volatile sig_atomic_t wants_to_suspend;
static struct sigaction suspending;
static sigset_t waiting_mask;
static bool is_holding;

static void note_signal(int number)
{
    if (number == SIGCONT)
        has_resumed = true;
    else if (number == SIGTSTP)
        wants_to_suspend = true;
    else
        quit_signal = number;
}

static const struct sigaction noting = {.sa_handler = note_signal};

/* As under nohup. */
static bool is_ignored_hangup(int number)
{
    struct sigaction action;

    return number == SIGHUP && sigaction(number, NULL, &action) == 0 &&
           action.sa_handler == SIG_IGN;
}

void signals_hold(void)
{
    static const int noted[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGCONT};
    sigset_t held;

    if (is_holding)
        return;
    sigemptyset(&held);
    sigaddset(&held, SIGWINCH);
    sigaddset(&held, SIGTSTP);
    for (size_t i = 0; i < COUNT_OF(noted); i++) {
        sigaddset(&held, noted[i]);
        if (!is_ignored_hangup(noted[i]))
            sigaction(noted[i], &noting, NULL);
    }
    sigprocmask(SIG_BLOCK, &held, &waiting_mask);
    is_holding = true;
}

void signals_defer_suspend(void)
{
    sigaction(SIGTSTP, &noting, &suspending);
}

const sigset_t *signals_waiting_mask(void)
{
    return is_holding ? &waiting_mask : NULL;
}

/* A wait that has input ready lets none in, and a port may always have some. */
static void let_in(void)
{
    sigset_t held;

    if (!is_holding)
        return;
    sigprocmask(SIG_SETMASK, &waiting_mask, &held);
    sigprocmask(SIG_SETMASK, &held, NULL);
}

bool signals_ask_to_quit(void)
{
    let_in();
    return quit_signal != 0;
}

bool signals_ask_to_suspend(void)
{
    return wants_to_suspend;
}

void signals_suspend(void)
{
    wants_to_suspend = false;
    sigaction(SIGTSTP, &suspending, NULL);
    raise(SIGTSTP);
    let_in();
    signals_defer_suspend();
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
