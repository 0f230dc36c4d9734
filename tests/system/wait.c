#include "system/wait.h"

#include <errno.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <unistd.h>

#include "common/signals.h"
#include "support/suite.h"
#include "system/bell.h"

static const int descriptors[] = {100, FD_SETSIZE + 5};

TEST_EACH(only_the_ready_source_is_marked_whatever_its_number, descriptors)
{
    struct rlimit limit;
    struct bell quiet;
    struct bell rung;

    EXPECT(getrlimit(RLIMIT_NOFILE, &limit) == 0);
    limit.rlim_cur = MAX(limit.rlim_cur, 2 * FD_SETSIZE);
    EXPECT(setrlimit(RLIMIT_NOFILE, &limit) == 0);
    EXPECT(bell_open(&quiet) && bell_open(&rung) && dup2(rung.descriptor, *row) == *row);

    struct pollfd sources[] = {
        {quiet.descriptor, POLLIN, POLLIN}, {-1, POLLIN, POLLIN}, {*row, POLLIN, 0}};

    ck_assert_int_eq(wait_for_sources(sources, COUNT_OF(sources), 1000, NULL), 0);
    bell_ring(&rung);
    ck_assert_int_eq(wait_for_sources(sources, COUNT_OF(sources), WAIT_FOREVER, NULL), 1);
    ck_assert(!sources[0].revents && !sources[1].revents && sources[2].revents == POLLIN);
    bell_clear(&rung);
    ck_assert(!descriptor_is_ready(*row, POLLIN));
}

TEST_WITH_FALLBACK(a_pipe_hangs_up_when_its_reader_goes)
{
    int ends[2];

    EXPECT(pipe(ends) == 0 && write(ends[1], "x", 1) == 1);

    const int watcher = descriptor_watch_for_hang_up(ends[1]);

    ck_assert_int_eq(watcher < 0, wants_plain_posix());
    ck_assert(!descriptor_has_hung_up(ends[1]) && !descriptor_is_ready(watcher, POLLIN));
    close(ends[0]);
    ck_assert(descriptor_has_hung_up(ends[1]));
    ck_assert_int_eq(descriptor_is_ready(watcher, POLLIN), watcher >= 0);
}

TEST(a_signal_that_comes_just_before_a_wait_ends_it)
{
    signals_hold();
    signals_defer_suspend();
    signals_guard_output(STDOUT_FILENO);
    raise(SIGTSTP);
    ck_assert_int_eq(signals_wait(NULL, 0, WAIT_FOREVER), 0);
    ck_assert(signals_ask_to_suspend());
}
