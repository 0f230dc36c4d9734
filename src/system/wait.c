#include "system/wait.h"

#include <errno.h>
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>

#include "system/plain_posix.h"

#ifdef __linux__
#include <sys/epoll.h>
#endif

enum {
    NS_PER_MS = 1000000,
    NS_PER_SECOND = 1000000000
};

/* For a descriptor whose number is too high for select. A signal just before it ends no wait, so
 * the wait is short. */
static int poll_briefly(struct pollfd *sources, size_t count, int64_t wait_ns, const sigset_t *mask)
{
    sigset_t before;

    pthread_sigmask(SIG_SETMASK, mask, &before);

    const int ready = poll(sources, (nfds_t)count, wait_ns >= NS_PER_MS);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return ready;
}

int wait_for_sources(struct pollfd *sources, size_t count, int64_t wait_ns, const sigset_t *mask)
{
    const struct timespec timeout = {wait_ns / NS_PER_SECOND, wait_ns % NS_PER_SECOND};
    fd_set reading;
    fd_set writing;
    int highest = -1;

    FD_ZERO(&reading);
    FD_ZERO(&writing);
    for (struct pollfd *source = sources; count > 0 && source < sources + count; source++) {
        source->revents = 0;
        if (source->fd >= FD_SETSIZE)
            return poll_briefly(sources, count, wait_ns, mask);
        if (source->fd >= 0)
            FD_SET(source->fd, source->events == POLLOUT ? &writing : &reading);
        highest = source->fd > highest ? source->fd : highest;
    }

    const int ready = pselect(highest + 1, &reading, &writing, NULL,
                              wait_ns == WAIT_FOREVER ? NULL : &timeout, mask);

    for (size_t i = 0; i < count && ready > 0; i++) {
        if (sources[i].fd >= 0 &&
            FD_ISSET(sources[i].fd, sources[i].events == POLLOUT ? &writing : &reading))
            sources[i].revents = sources[i].events;
    }
    return ready;
}

/* A descriptor that is not open fails at once. */
bool descriptor_is_ready(int descriptor, short event)
{
    const int ready = wait_for_sources(&(struct pollfd){descriptor, event, 0}, 1, 0, NULL);

    return ready > 0 || (ready < 0 && errno == EBADF);
}

/* macOS calls every device invalid, but a terminal that has gone also loses its modes. */
bool descriptor_has_hung_up(int descriptor)
{
    struct pollfd source = {.fd = descriptor, .events = POLLIN};
    struct termios modes;

    if (poll(&source, 1, 0) <= 0)
        return false;
    return source.revents & (POLLHUP | POLLERR) ||
           (source.revents & POLLNVAL && tcgetattr(descriptor, &modes) != 0 && errno != ENOTTY &&
            errno != ENODEV);
}

/* Asked for no event, epoll still tells of an error or a hang-up, by being readable itself. It
 * refuses a regular file, which cannot go away. */
int descriptor_watch_for_hang_up(int descriptor)
{
#ifdef __linux__
    const int watcher = wants_plain_posix() ? -1 : epoll_create1(EPOLL_CLOEXEC);

    if (watcher < 0 || epoll_ctl(watcher, EPOLL_CTL_ADD, descriptor, &(struct epoll_event){0}) == 0)
        return watcher;
    close(watcher);
#endif
    (void)descriptor;
    return -1;
}
