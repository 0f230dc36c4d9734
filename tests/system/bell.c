#include "system/bell.h"

#include <pthread.h>

#include "support/suite.h"
#include "system/wait.h"

static void *ring(void *bell)
{
    bell_ring(bell);
    return NULL;
}

TEST(it_wakes_a_thread_that_waits_and_rings_until_it_is_cleared)
{
    struct bell bell;
    pthread_t ringer;

    ck_assert(bell_open(&bell));
    ck_assert(!descriptor_is_ready(bell.descriptor, POLLIN));
    ck_assert_int_eq(pthread_create(&ringer, NULL, ring, &bell), 0);
    ck_assert_int_eq(
        wait_for_sources(&(struct pollfd){bell.descriptor, POLLIN}, 1, WAIT_FOREVER, NULL), 1);
    pthread_join(ringer, NULL);
    ck_assert(descriptor_is_ready(bell.descriptor, POLLIN));
    bell_clear(&bell);
    ck_assert(!descriptor_is_ready(bell.descriptor, POLLIN));
    bell_close(&bell);
}

TEST(more_rings_than_a_pipe_holds_never_wait_and_are_cleared_at_once)
{
    struct bell bell;

    ck_assert(bell_open(&bell));
    bell_clear(&bell);
    for (int i = 0; i < 70000; i++)
        bell_ring(&bell);
    bell_clear(&bell);
    ck_assert(!descriptor_is_ready(bell.descriptor, POLLIN));
    bell_close(&bell);
    bell_close(&bell);
}
