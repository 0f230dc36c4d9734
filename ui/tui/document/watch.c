#include "tui/document/watch.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

/* Some exporters empty the file, close it, and only then write it. */
#define SETTLING_NS INT64_C(50000000)
#define RETRY_NS INT64_C(500000000)

/* The directory is watched, because saving often puts a new file in the old one's place. */
static bool watch_directory(struct watch *watch)
{
    watch->directory_watch = inotify_add_watch(watch->descriptor, watch->directory,
                                               IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVE_SELF);
    return watch->directory_watch >= 0;
}

void watch_start(struct watch *watch, const char *path)
{
    struct stat status;

    *watch = WATCH_NOTHING;
    watch->path = path;
    watch->is_file = strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    if (!watch->is_file || !realpath(path, watch->directory))
        return;

    char *name = strrchr(watch->directory, '/') + 1;

    snprintf(watch->name, sizeof watch->name, "%.*s", NAME_MAX, name);
    *name = '\0';
    watch->descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (watch->descriptor >= 0 && !watch_directory(watch))
        watch_stop(watch);
}

void watch_stop(struct watch *watch)
{
    if (watch->descriptor >= 0)
        close(watch->descriptor);
    watch->descriptor = -1;
}

static bool read_changes(struct watch *watch)
{
    alignas(struct inotify_event) char events[4096];
    bool has_changed = false;
    ssize_t size;

    while (watch->descriptor >= 0 && (size = read(watch->descriptor, events, sizeof events)) > 0) {
        for (const char *next = events; next < events + size;) {
            const struct inotify_event *event = (const struct inotify_event *)next;

            has_changed |= event->mask & IN_Q_OVERFLOW ||
                           (event->len > 0 && strcmp(event->name, watch->name) == 0);
            if (event->wd == watch->directory_watch && event->mask & (IN_IGNORED | IN_MOVE_SELF)) {
                inotify_rm_watch(watch->descriptor, event->wd);
                watch->directory_watch = -1;
                has_changed = true;
            }
            next += sizeof *event + event->len;
        }
    }
    return has_changed;
}

bool watch_wants_reload(struct watch *watch, int64_t now_ns)
{
    if (read_changes(watch))
        watch->due_ns = now_ns + SETTLING_NS;
    if (now_ns < watch->due_ns)
        return false;
    watch->due_ns = INT64_MAX;
    if (watch->directory_watch >= 0)
        return true;

    /* A clean build removes the directory, and makes it again some time later. */
    if (!watch_directory(watch))
        watch->due_ns = now_ns + RETRY_NS;
    return access(watch->path, F_OK) == 0;
}
