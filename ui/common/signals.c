#include "common/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/time.h>
#include <unistd.h>

#include "base/array.h"
#include "base/monotonic.h"

#define NUDGE_EVERY_US 20000

static const int endings[] = {
    SIGINT, SIGTERM, SIGHUP,    SIGQUIT, SIGUSR1, SIGUSR2, SIGALRM, SIGPROF, SIGVTALRM, SIGXCPU,
#ifdef __linux__
    SIGIO,  SIGPWR,  SIGSTKFLT,
#endif
};
static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP, SIGSYS};

static volatile sig_atomic_t quit_signal;
static volatile sig_atomic_t has_news; /* since the last wait */
static volatile sig_atomic_t has_resumed;
static volatile sig_atomic_t wants_to_suspend;
static volatile sig_atomic_t guarded_output = -1;
static void (*volatile last_resort)(void);

static struct sigaction first_crash_actions[COUNT_OF(crashes)];
static sigset_t held;
static sigset_t waiting_mask;
static bool is_holding;

static void start_nudging(void)
{
    const struct timeval period = {.tv_usec = NUDGE_EVERY_US};

    setitimer(ITIMER_REAL, &(struct itimerval){period, period}, NULL);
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
    if (descriptor_is_ready(descriptor, POLLOUT))
        return;

    const int nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);

    dup2(nowhere, descriptor);
    close(nowhere);
}

static void nudge(void)
{
    if (guarded_output >= 0) {
        drop_if_stalled((int)guarded_output);
        drop_if_stalled(STDERR_FILENO);
    }
}

static void note_signal(int number)
{
    const int error = errno;

    has_news = true;
    if (number == SIGCONT) {
        has_resumed = true;
    } else if (number == SIGTSTP) {
        wants_to_suspend = true;
    } else if (number == SIGALRM && quit_signal != 0) {
        nudge();
    } else {
        quit_signal = number;
        start_nudging();
    }
    errno = error;
}

/* One that another process has sent is no crash, but a request like any other. */
static void note_crash(int number, siginfo_t *about, void *context)
{
    const bool was_sent =
        about->si_code <= 0 || about->si_code == SI_USER || about->si_code == SI_QUEUE;

    (void)context;
    if (was_sent && about->si_pid != 0 && about->si_pid != getpid()) {
        note_signal(number);
        return;
    }
    if (last_resort)
        last_resort();
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &first_crash_actions[i], NULL);
    raise(number);
}

/* A hang-up that is ignored, as under nohup, stays so. */
static void catch_signal(int number)
{
    struct sigaction first;

    sigaction(number, NULL, &first);
    if (number != SIGHUP || first.sa_handler != SIG_IGN)
        sigaction(number, &(struct sigaction){.sa_handler = note_signal, .sa_flags = SA_RESTART},
                  NULL);
}

static void catch_and_hold(int number)
{
    catch_signal(number);
    sigaddset(&held, number);
}

void signals_hold(void)
{
    const struct sigaction on_crash = {.sa_sigaction = note_crash,
                                       .sa_flags = SA_SIGINFO | SA_RESTART};

    if (is_holding)
        return;
    sigemptyset(&held);
    sigaddset(&held, SIGWINCH);
    sigaddset(&held, SIGTSTP);
    catch_and_hold(SIGCONT);
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        catch_and_hold(endings[i]);
#ifdef SIGRTMIN
    for (int number = SIGRTMIN; number <= SIGRTMAX; number++)
        catch_and_hold(number);
#endif
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigaction(crashes[i], &on_crash, &first_crash_actions[i]);
    pthread_sigmask(SIG_BLOCK, &held, &waiting_mask);
    is_holding = true;
}

void signals_defer_suspend(void)
{
    catch_signal(SIGTSTP);
}

/* Curses handles a resize, so it must still come only during a wait. */
void signals_guard_output(int descriptor)
{
    sigset_t resize = waiting_mask;

    guarded_output = descriptor;
    sigaddset(&resize, SIGWINCH);
    pthread_sigmask(SIG_SETMASK, &resize, NULL);
}

void signals_set_last_resort(void (*restore)(void))
{
    last_resort = restore;
}

static int64_t time_until(int64_t deadline_ns)
{
    const int64_t now_ns = monotonic_ns();

    return deadline_ns == WAIT_FOREVER ? WAIT_FOREVER : MAX(deadline_ns, now_ns) - now_ns;
}

/* Signals are held from the look at `has_news` until the wait, so that none slips in between. */
int signals_wait(struct pollfd *sources, size_t count, int64_t deadline_ns)
{
    sigset_t before;

    if (!is_holding)
        return wait_for_sources(sources, count, time_until(deadline_ns), NULL);
    pthread_sigmask(SIG_BLOCK, &held, &before);

    const int ready =
        wait_for_sources(sources, count, has_news ? 0 : time_until(deadline_ns), &waiting_mask);

    has_news = false;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ready;
}

/* A wait that has input ready lets none in, and a port may always have some. */
static void let_in(void)
{
    sigset_t before;

    if (!is_holding || guarded_output >= 0)
        return;
    pthread_sigmask(SIG_SETMASK, &waiting_mask, &before);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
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
    wants_to_suspend = false;
    act_by_default(SIGTSTP);
    let_in();
    has_resumed = true;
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
        act_by_default((int)quit_signal);
}
