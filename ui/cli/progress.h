/* progress.h - a line on a terminal that says how far long work has come.
 *
 * It goes to standard error, and only if that is a terminal and the work has already been slow.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct progress {
    int descriptor; /* -1 if it is no terminal */
    int64_t next_ms;
    bool is_shown;
};

/* Times are milliseconds on any clock that does not jump, such as this one. */
int64_t progress_now_ms(void);

struct progress progress_start(int descriptor, int64_t now_ms);

/* "checking 42%", ten times a second at most. */
void progress_show(struct progress *progress, int64_t now_ms, const char *label, unsigned percent);

/* Call before anything else is written to the terminal. */
void progress_hide(struct progress *progress);
