/* ring.h - timed messages from one thread to one other. The reader never waits or allocates.
 *
 * A zeroed ring is empty.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct ring_header {
    int64_t at_ns;
    uint32_t size;
    bool is_exact; /* it counts as late if it misses its frame */
    bool follows_gap;
};

enum {
    RING_BYTES = 1 << 20,
    RING_LONGEST_MESSAGE = 1 << 16
};

struct ring {
    atomic_size_t written; /* both only ever rise, and wrap together */
    atomic_size_t read;
    atomic_bool is_claimed;
    uint8_t bytes[RING_BYTES];
};

/* False if there is no room, or the message is longer than the longest. */
bool ring_put(struct ring *ring, struct ring_header header, const uint8_t *bytes);

/* False if it is empty. */
bool ring_peek(const struct ring *ring, struct ring_header *header);

/* Removes the message just peeked at, into `bytes` unless that is NULL. */
void ring_take(struct ring *ring, struct ring_header header, uint8_t *bytes);

size_t ring_used_bytes(const struct ring *ring);

/* For a ring that no other thread is reading. */
size_t ring_count(const struct ring *ring);

/* The writer empties the ring, and learns how many messages were unread. Its reader must then read
 * only between the two calls below. */
size_t ring_take_back(struct ring *ring);

/* False while the writer is emptying it. */
bool ring_claim(struct ring *ring);
void ring_release(struct ring *ring);
