#include <fcntl.h>
#include <unistd.h>

#include "cli/output/status_line.h"
#include "support/commands.h"

#define A_MINUTE_NS INT64_C(60000000000)

TEST(it_keeps_quiet_at_first_and_wipes_what_it_showed)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    char shown[256] = {0};

    ck_assert(terminal >= 0 && unlockpt(terminal) == 0);
    setenv("TERM", "xterm", 1);

    const int line = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
    struct status_line quiet = status_line_start(line, A_MINUTE_NS);
    struct status_line status = status_line_start(line, 0);

    ck_assert_int_gt(status_line_wait_ns(&quiet), 0);
    status_line_clear(&quiet);
    ck_assert_int_le(status_line_wait_ns(&status), 0);

    const struct progress progress = status_line_progress(&status, "checking");

    ck_assert(progress_report(&progress, 42, 100) && progress_report(&progress, 43, 100));
    status_line_clear(&status);
    close(line);
    for (ssize_t got = 0, total = 0; got >= 0; total += got)
        got = read(terminal, shown + total, sizeof shown - 1 - (size_t)total);
    ck_assert_str_eq(shown, "\rchecking  42%\033[K\r\033[K");
}

TEST(it_is_for_terminals_alone)
{
    setenv("TERM", "xterm", 1);

    const struct status_line status =
        status_line_start(open(scratch_file("log", "", 0), O_WRONLY), 0);

    ck_assert_int_gt(status_line_wait_ns(&status), A_MINUTE_NS);
}
