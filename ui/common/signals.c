#include "common/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <time.h>
#include <unistd.h>

#include "base/array.h"
#include "base/monotonic.h"

/* Ignored by default, and of no use to a program without sockets. */
#define NUDGE_SIGNAL SIGURG
#define NUDGE_EVERY_NS 20000000

static const int endings[] = {SIGINT,  SIGTERM,   SIGHUP,  SIGQUIT, SIGUSR1, SIGUSR2,  SIGALRM,
                              SIGPROF, SIGVTALRM, SIGXCPU, SIGIO,   SIGPWR,  SIGSTKFLT};
static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};

static volatile sig_atomic_t quit_signal;
static volatile sig_atomic_t has_resumed;
static volatile sig_atomic_t wants_to_suspend;
static volatile sig_atomic_t is_blind;
static volatile sig_atomic_t guarded_output = -1;
static void (*volatile last_resort)(void);

static struct sigaction first_actions[NSIG];
static sigset_t waiting_mask;
static timer_t nudger;
static bool has_nudger;
static bool is_holding;

static void set_nudging(bool is_on)
{
    const struct timespec period = {.tv_nsec = is_on ? NUDGE_EVERY_NS : 0};

    if (has_nudger)
        timer_settime(nudger, 0, &(struct itimerspec){period, period}, NULL);
}

static void act_by_default(int number)
{
    struct sigaction ours;
    sigset_t only;
    sigset_t before;

    sigemptyset(&only);
    sigaddset(&only, number);
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    pthread_sigmask(SIG_UNBLOCK, &only, &before);
    raise(number);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    sigaction(number, &ours, NULL);
}

/* The write that waits for the reader starts again after the handler, and then goes nowhere. */
static void drop_if_stalled(int descriptor)
{
    if (poll(&(struct pollfd){.fd = descriptor, .events = POLLOUT}, 1, 0) != 0)
        return;

    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);

    dup2(nowhere, descriptor);
    close(nowhere);
}

static void nudge(void)
{
    if (quit_signal != 0 && guarded_output >= 0) {
        drop_if_stalled(guarded_output);
        drop_if_stalled(STDERR_FILENO);
    }
    if (!is_blind || (quit_signal == 0 && !wants_to_suspend))
        return;
    if (last_resort)
        last_resort();
    signals_finish();
    signals_suspend();
}

/* One that another process has sent is no crash, but a request like any other. */
static bool is_crash(int number, const siginfo_t *about)
{
    for (size_t i = 0; i < COUNT_OF(crashes); i++) {
        if (number == crashes[i])
            return about->si_code > 0 || about->si_pid == getpid();
    }
    return false;
}

static void note_signal(int number, siginfo_t *about, void *context)
{
    const int error = errno;

    (void)context;
    if (is_crash(number, about)) {
        if (last_resort)
            last_resort();
        sigaction(number, &first_actions[number], NULL);
        raise(number);
    } else if (number == NUDGE_SIGNAL) {
        nudge();
    } else if (number == SIGCONT) {
        has_resumed = true;
    } else {
        if (number == SIGTSTP)
            wants_to_suspend = true;
        else
            quit_signal = number;
        set_nudging(true);
    }
    errno = error;
}

/* A hang-up that is ignored, as under nohup, stays so. */
static void catch_signal(int number)
{
    const struct sigaction noting = {.sa_sigaction = note_signal,
                                     .sa_flags = SA_SIGINFO | SA_RESTART};

    sigaction(number, NULL, &first_actions[number]);
    if (number != SIGHUP || first_actions[number].sa_handler != SIG_IGN)
        sigaction(number, &noting, NULL);
}

static void catch_and_hold(int number, sigset_t *held)
{
    catch_signal(number);
    sigaddset(held, number);
}

void signals_hold(void)
{
    struct sigevent nudging = {.sigev_notify = SIGEV_SIGNAL, .sigev_signo = NUDGE_SIGNAL};
    sigset_t held;

    if (is_holding)
        return;
    has_nudger = timer_create(CLOCK_MONOTONIC, &nudging, &nudger) == 0;
    sigemptyset(&held);
    sigaddset(&held, SIGWINCH);
    sigaddset(&held, SIGTSTP);
    catch_and_hold(SIGCONT, &held);
    catch_and_hold(NUDGE_SIGNAL, &held);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        catch_and_hold(endings[i], &held);
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_and_hold(number, &held);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        catch_signal(crashes[i]);
    sigprocmask(SIG_BLOCK, &held, &waiting_mask);
    is_holding = true;
}

void signals_defer_suspend(void)
{
    catch_signal(SIGTSTP);
}

/* A resize starts no timer, so it must still come only during a wait. */
void signals_guard_output(int descriptor)
{
    sigset_t held = waiting_mask;

    guarded_output = descriptor;
    sigaddset(&held, SIGWINCH);
    sigprocmask(SIG_SETMASK, &held, NULL);
}

void signals_set_last_resort(void (*restore)(void))
{
    last_resort = restore;
}

void signals_begin_blind_work(void)
{
    is_blind = true;
}

void signals_end_blind_work(void)
{
    is_blind = false;
}

const sigset_t *signals_waiting_mask(void)
{
    return is_holding ? &waiting_mask : NULL;
}

int signals_wait(struct pollfd *sources, size_t count, int64_t deadline_ns)
{
    const int64_t now_ns = monotonic_ns();
    const int64_t wait_ns = MAX(deadline_ns - now_ns, 0);
    const struct timespec timeout = {wait_ns / NANOSECONDS_PER_SECOND,
                                     wait_ns % NANOSECONDS_PER_SECOND};

    return ppoll(sources, count, deadline_ns == INT64_MAX ? NULL : &timeout,
                 signals_waiting_mask());
}

/* A wait that has input ready lets none in, and a port may always have some. */
static void let_in(void)
{
    sigset_t held;

    if (!is_holding || guarded_output >= 0)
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

bool signals_ask_anything(void)
{
    return signals_ask_to_quit() || wants_to_suspend;
}

void signals_suspend(void)
{
    set_nudging(false);
    wants_to_suspend = false;
    act_by_default(SIGTSTP);
    let_in();
    has_resumed = true;
    if (quit_signal != 0)
        set_nudging(true);
}

bool signals_take_resumed(void)
{
    const bool resumed = has_resumed;

    has_resumed = false;
    return resumed;
}

void signals_finish(void)
{
    if (quit_signal != 0)
        act_by_default(quit_signal);
}
