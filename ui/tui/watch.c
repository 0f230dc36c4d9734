#include "tui/watch.h"

#include <stdalign.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

/* Some exporters empty the file, close it, and only then write it. */
#define SETTLING_NS INT64_C(50000000)

void watch_start(struct watch *watch, const char *path)
{
    char real_path[PATH_MAX];
    struct stat status;

    *watch = (struct watch){.descriptor = -1, .reload_at_ns = INT64_MAX};
    watch->is_file = strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
    if (!watch->is_file || !realpath(path, real_path))
        return;

    /* The directory is watched, because saving often puts a new file in the old one's place. */
    char *name = strrchr(real_path, '/') + 1;

    snprintf(watch->name, sizeof watch->name, "%.*s", NAME_MAX, name);
    *name = '\0';
    watch->descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (watch->descriptor >= 0 &&
        inotify_add_watch(watch->descriptor, real_path, IN_CLOSE_WRITE | IN_MOVED_TO) < 0)
        watch_stop(watch);
}

void watch_stop(struct watch *watch)
{
    if (watch->descriptor >= 0)
        close(watch->descriptor);
    watch->descriptor = -1;
}

static bool read_changes(const struct watch *watch)
{
    alignas(struct inotify_event) char events[4096];
    bool has_changed = false;
    ssize_t size;

    while (watch->descriptor >= 0 && (size = read(watch->descriptor, events, sizeof events)) > 0) {
        for (const char *next = events; next < events + size;) {
            const struct inotify_event *event = (const struct inotify_event *)next;

            has_changed |= event->mask & IN_Q_OVERFLOW ||
                           (event->len > 0 && strcmp(event->name, watch->name) == 0);
            next += sizeof *event + event->len;
        }
    }
    return has_changed;
}

bool watch_wants_reload(struct watch *watch, int64_t now_ns)
{
    if (read_changes(watch))
        watch->reload_at_ns = now_ns + SETTLING_NS;
    if (now_ns < watch->reload_at_ns)
        return false;
    watch->reload_at_ns = INT64_MAX;
    return true;
}
