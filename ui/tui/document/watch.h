/* watch.h - noticing that the file has been written again. */
#pragma once

#include <limits.h>
#include <stdbool.h>
#include <stdint.h>

struct watch {
    bool is_file;        /* a regular one, which can be read twice */
    int descriptor;      /* to poll; -1 if there is nothing to watch with */
    int directory_watch; /* -1 while the directory is gone */
    const char *path;
    char directory[PATH_MAX];
    char name[NAME_MAX + 1];
    int64_t due_ns; /* when to ask again; INT64_MAX while nothing has changed */
};

#define WATCH_NOTHING ((struct watch){.descriptor = -1, .due_ns = INT64_MAX})

void watch_start(struct watch *watch, const char *path);
void watch_stop(struct watch *watch);

/* Reads what the descriptor has. True once the file has changed and then been left alone. */
bool watch_wants_reload(struct watch *watch, int64_t now_ns);
