#include "port/ring.h"

#include <pthread.h>
#include <sched.h>

#include "support/suite.h"

enum {
    MESSAGE_COUNT = 20000,
    SIZES = 997
};

static void *produce(void *ring)
{
    uint8_t bytes[SIZES];

    for (uint32_t i = 0; i < MESSAGE_COUNT; i++) {
        memset(bytes, (int)i, sizeof bytes);
        while (!ring_put(ring, (struct ring_header){i, i % SIZES + 1}, bytes))
            sched_yield();
    }
    return NULL;
}

TEST(messages_cross_between_threads_whole_and_in_order)
{
    struct ring *ring = test_memory(sizeof *ring);
    struct ring_header header;
    uint8_t bytes[SIZES];
    pthread_t producer;

    EXPECT(pthread_create(&producer, NULL, produce, ring) == 0);
    for (uint32_t i = 0; i < MESSAGE_COUNT; i++) {
        while (!ring_peek(ring, &header))
            sched_yield();
        EXPECT(header.at_ns == i && header.size == i % SIZES + 1);
        ring_take(ring, header, bytes);
        EXPECT(bytes[0] == (uint8_t)i && bytes[header.size - 1] == (uint8_t)i);
    }
    pthread_join(producer, NULL);
    ck_assert_uint_eq(ring_used_bytes(ring), 0);
}
