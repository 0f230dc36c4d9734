#include "cli/output/status_line.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/array.h"
#include "base/monotonic.h"
#include "system/wait.h"

#define EVERY_NS (NANOSECONDS_PER_SECOND / 10)
#define AN_HOUR_NS (3600 * NANOSECONDS_PER_SECOND)

struct status_line status_line_start(int descriptor, int64_t quiet_ns)
{
    const char *terminal = getenv("TERM");
    const bool can_show = isatty(descriptor) && terminal && strcmp(terminal, "dumb") != 0;

    return (struct status_line){.descriptor = descriptor,
                                .next_ns = can_show ? monotonic_ns() + quiet_ns : INT64_MAX};
}

int64_t status_line_wait_ns(const struct status_line *status)
{
    return MIN(status->next_ns - monotonic_ns(), AN_HOUR_NS);
}

/* A job in the background keeps off the prompt, and Ctrl-S must not hold up the music. */
static bool may_write(int descriptor)
{
    const pid_t foreground = tcgetpgrp(descriptor);

    return (foreground < 0 || foreground == getpgrp()) && descriptor_is_ready(descriptor, POLLOUT);
}

void status_line_show(struct status_line *status, const char *line)
{
    struct winsize size = {0};

    status->next_ns = monotonic_ns() + EVERY_NS;
    if (!may_write(status->descriptor))
        return;
    ioctl(status->descriptor, TIOCGWINSZ, &size);
    dprintf(status->descriptor, "\r%.*s\033[K", (size.ws_col > 0 ? size.ws_col : 80) - 1, line);
    status->is_showing = true;
}

/* Of several threads that report at once, one is enough. */
static bool show_percent(void *context, unsigned percent)
{
    struct status_line *status = context;
    struct text line = TEXT_ON_STACK(64);

    if (atomic_exchange(&status->is_in_use, true))
        return true;
    if (status_line_wait_ns(status) <= 0) {
        text_format(&line, "%s %3u%%", status->activity, percent);
        status_line_show(status, text_string(&line));
    }
    status->is_in_use = false;
    return true;
}

struct progress status_line_progress(struct status_line *status, const char *activity)
{
    status->activity = activity;
    return (struct progress){.report = show_percent, .context = status};
}

void status_line_clear(struct status_line *status)
{
    if (status->is_showing && may_write(status->descriptor))
        dprintf(status->descriptor, "\r\033[K");
    status->is_showing = false;
}
