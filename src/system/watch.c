#include "system/watch.h"

#include <stdalign.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "system/plain_posix.h"

/* Some exporters empty the file, close it, and only then write it. */
#define SETTLING_NS INT64_C(50000000)
#define LOOK_EVERY_NS INT64_C(250000000)

#ifdef __APPLE__
#define st_ctim st_ctimespec
#endif

#ifdef __linux__

#include <sys/inotify.h>

/* The directory is watched, because saving often puts a new file in the old one's place. */
static void ask_for_news(struct watch *watch)
{
    if (watch->descriptor < 0 && !wants_plain_posix())
        watch->descriptor = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
    if (watch->descriptor >= 0)
        watch->directory_watch = inotify_add_watch(watch->descriptor, watch->directory,
                                                   IN_CLOSE_WRITE | IN_MOVED_TO | IN_MOVE_SELF);
}

static bool read_news(struct watch *watch)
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

#else

static void ask_for_news(struct watch *watch)
{
    (void)watch;
}

static bool read_news(struct watch *watch)
{
    (void)watch;
    return false;
}

#endif

/* True if the file is not as it was at the last look. */
static bool look(struct watch *watch)
{
    const struct stat before = watch->status;
    struct stat *now = &watch->status;

    if (stat(watch->path, now) != 0)
        *now = (struct stat){0};
    return now->st_ino != before.st_ino || now->st_size != before.st_size ||
           now->st_ctim.tv_sec != before.st_ctim.tv_sec ||
           now->st_ctim.tv_nsec != before.st_ctim.tv_nsec;
}

void watch_start(struct watch *watch, const char *path)
{
    *watch = WATCH_NOTHING;
    watch->path = path;
    watch->is_file = strcmp(path, "-") != 0 && look(watch) && S_ISREG(watch->status.st_mode);
    if (!watch->is_file || !realpath(path, watch->directory))
        return;

    char *name = strrchr(watch->directory, '/') + 1;

    snprintf(watch->name, sizeof watch->name, "%.*s", NAME_MAX, name);
    *name = '\0';
    ask_for_news(watch);
    watch->due_ns = watch->directory_watch < 0 ? 0 : INT64_MAX;
}

void watch_stop(struct watch *watch)
{
    if (watch->descriptor >= 0)
        close(watch->descriptor);
    watch->descriptor = -1;
    watch->due_ns = INT64_MAX;
}

bool watch_wants_reload(struct watch *watch, int64_t now_ns)
{
    if (read_news(watch) ||
        (now_ns >= watch->due_ns && watch->directory_watch < 0 && look(watch))) {
        watch->has_changed = true;
        watch->due_ns = now_ns + SETTLING_NS;
    }
    if (now_ns < watch->due_ns)
        return false;

    /* A clean build removes the directory, and makes it again some time later. */
    const bool was_told = watch->directory_watch >= 0;
    const bool has_changed = watch->has_changed;

    if (!was_told)
        ask_for_news(watch);
    watch->has_changed = false;
    watch->due_ns = watch->directory_watch < 0 ? now_ns + LOOK_EVERY_NS : INT64_MAX;
    return has_changed && (was_told || S_ISREG(watch->status.st_mode));
}
