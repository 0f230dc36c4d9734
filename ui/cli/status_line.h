/* status_line.h - one line on standard error that is written over, if that is a terminal. */
#pragma once

#include "base/text.h"

struct status_line {
    int64_t next_ns; /* on the monotonic clock; INT64_MAX if it never shows */
    bool is_showing;
};

struct status_line status_line_start(void);

/* How long until it wants a new line: 0 or less if it does now, and a long time if never. */
int64_t status_line_wait_ns(const struct status_line *status);

/* `line` is ASCII of our own. */
void status_line_show(struct status_line *status, const char *line);

void status_line_clear(struct status_line *status);
