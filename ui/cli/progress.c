#include "cli/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum {
    QUIET_MS = 300,
    REDRAW_MS = 100,
    LINE_COLUMNS = 32
};

int64_t progress_now_ms(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

struct progress progress_start(int descriptor, int64_t now_ms)
{
    return (struct progress){.descriptor = isatty(descriptor) ? descriptor : -1,
                             .next_ms = now_ms + QUIET_MS};
}

/* Spaces and carriage returns work on every terminal, and leave nothing to restore on Ctrl-C. */
void progress_show(struct progress *progress, int64_t now_ms, const char *label, unsigned percent)
{
    if (progress->descriptor < 0 || now_ms < progress->next_ms)
        return;
    progress->next_ms = now_ms + REDRAW_MS;
    progress->is_shown = true;
    dprintf(progress->descriptor, "\r%.*s %3u%%", LINE_COLUMNS - (int)sizeof " 100%", label,
            percent);
}

void progress_hide(struct progress *progress)
{
    if (progress->is_shown)
        dprintf(progress->descriptor, "\r%*s\r", LINE_COLUMNS, "");
    progress->is_shown = false;
}
