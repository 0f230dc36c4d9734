#include "system/watch.h"

#include <stdio.h>
#include <unistd.h>

#include "support/scratch.h"
#include "support/suite.h"

#define STEP_NS INT64_C(10000000)

static struct watch watch;
static int64_t now_ns;

static unsigned reloads_in_a_second(void)
{
    unsigned count = 0;

    for (int step = 0; step < 100; step++)
        count += watch_wants_reload(&watch, now_ns += STEP_NS);
    return count;
}

static void start(void)
{
    EXPECT(mkdir(scratch_path("out"), 0700) == 0);
    watch_start(&watch, scratch_file("out/a", "1", 1));
    ck_assert_uint_eq(reloads_in_a_second(), 0);
    ck_assert_int_eq(watch.due_ns < INT64_MAX, wants_plain_posix());
}

TEST_WITH_FALLBACK(each_way_of_saving_gives_one_reload)
{
    start();
    scratch_file("out/a", "22", 2);
    ck_assert_uint_eq(reloads_in_a_second(), 1);
    EXPECT(rename(scratch_file("out/b", "33", 2), watch.path) == 0);
    ck_assert_uint_eq(reloads_in_a_second(), 1);
    scratch_file("out/b", "4", 1);
    ck_assert_uint_eq(reloads_in_a_second(), 0);
    watch_stop(&watch);
    scratch_file("out/a", "5", 1);
    ck_assert_uint_eq(reloads_in_a_second(), 0);
}

TEST_WITH_FALLBACK(a_file_that_keeps_changing_is_left_until_it_rests)
{
    static const char bytes[100];

    start();
    for (size_t size = 2; size < sizeof bytes; size++) {
        scratch_file("out/a", bytes, size);
        EXPECT(!watch_wants_reload(&watch, now_ns += STEP_NS));
    }
    ck_assert_uint_eq(reloads_in_a_second(), 1);
}

TEST_WITH_FALLBACK(a_directory_that_is_made_again_is_still_watched)
{
    start();
    EXPECT(unlink(watch.path) == 0 && rmdir(scratch_path("out")) == 0);
    ck_assert_uint_eq(reloads_in_a_second(), 0);
    EXPECT(mkdir(scratch_path("out"), 0700) == 0);
    scratch_file("out/a", "22", 2);
    ck_assert_uint_eq(reloads_in_a_second(), 1);
    ck_assert_int_eq(watch.due_ns < INT64_MAX, wants_plain_posix());
    scratch_file("out/a", "333", 3);
    ck_assert_uint_eq(reloads_in_a_second(), 1);
}
