/* watch.h - noticing that a file has been written again.
 *
 * Linux tells of it. Elsewhere, and while the file's directory is gone, it is looked at a few times
 * a second.
 */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/stat.h>

struct watch {
    bool is_file;        /* a regular one, which can be read twice */
    bool has_changed;    /* since the last reload */
    int descriptor;      /* to wait on; -1 if there is none */
    int directory_watch; /* -1 while the system tells of nothing */
    const char *path;
    char directory[PATH_MAX];
    char name[NAME_MAX + 1];
    struct stat status; /* at the last look; zeroed if the file was missing */
    int64_t due_ns;     /* when to ask again; INT64_MAX for when the descriptor is readable */
};

#define WATCH_NOTHING ((struct watch){.descriptor = -1, .directory_watch = -1, .due_ns = INT64_MAX})

void watch_start(struct watch *watch, const char *path);
void watch_stop(struct watch *watch);

/* Reads what the descriptor has. True once the file has changed and then been left alone. */
bool watch_wants_reload(struct watch *watch, int64_t now_ns);
