/* status_line.h - one line of progress that is written over, on a terminal alone. */
#pragma once

#include <stdatomic.h>

#include "base/progress.h"
#include "base/text.h"

struct status_line {
    int descriptor;
    int64_t next_ns; /* on the monotonic clock; INT64_MAX if it never shows */
    bool is_showing;

    /* For status_line_progress. */
    const char *activity;
    atomic_bool is_in_use;
};

/* It wants no line for the first `quiet_ns`, so that quick work shows none. */
struct status_line status_line_start(int descriptor, int64_t quiet_ns);

/* How long until it wants a new line: 0 or less if it does now, and a long time if never. */
int64_t status_line_wait_ns(const struct status_line *status);

/* `line` is ASCII of our own. */
void status_line_show(struct status_line *status, const char *line);

/* Progress that shows as "checking  42%", and never stops the work. */
struct progress status_line_progress(struct status_line *status, const char *activity);

/* Call before anything else is written to the terminal. */
void status_line_clear(struct status_line *status);
