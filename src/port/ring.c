#include "port/ring.h"

#include <sched.h>
#include <string.h>

#include "base/array.h"

static void copy_in(struct ring *ring, size_t place, const void *bytes, size_t size)
{
    const size_t start = place % RING_BYTES;
    const size_t first = MIN(size, RING_BYTES - start);

    memcpy(ring->bytes + start, bytes, first);
    memcpy(ring->bytes, (const uint8_t *)bytes + first, size - first);
}

static void copy_out(const struct ring *ring, size_t place, void *bytes, size_t size)
{
    const size_t start = place % RING_BYTES;
    const size_t first = MIN(size, RING_BYTES - start);

    memcpy(bytes, ring->bytes + start, first);
    memcpy((uint8_t *)bytes + first, ring->bytes, size - first);
}

size_t ring_used_bytes(const struct ring *ring)
{
    return ring->written - ring->read;
}

bool ring_put(struct ring *ring, struct ring_header header, const uint8_t *bytes)
{
    const size_t place = ring->written;

    if (header.size > RING_LONGEST_MESSAGE ||
        sizeof header + header.size > RING_BYTES - ring_used_bytes(ring))
        return false;
    copy_in(ring, place, &header, sizeof header);
    copy_in(ring, place + sizeof header, bytes, header.size);
    ring->written = place + sizeof header + header.size;
    return true;
}

bool ring_peek(const struct ring *ring, struct ring_header *header)
{
    if (ring_used_bytes(ring) == 0)
        return false;
    copy_out(ring, ring->read, header, sizeof *header);
    return true;
}

void ring_take(struct ring *ring, struct ring_header header, uint8_t *bytes)
{
    if (bytes)
        copy_out(ring, ring->read + sizeof header, bytes, header.size);
    ring->read += sizeof header + header.size;
}

size_t ring_count(const struct ring *ring)
{
    struct ring_header header;
    size_t count = 0;

    for (size_t place = ring->read; place != ring->written; count++) {
        copy_out(ring, place, &header, sizeof header);
        place += sizeof header + header.size;
    }
    return count;
}

bool ring_claim(struct ring *ring)
{
    return !atomic_exchange(&ring->is_claimed, true);
}

void ring_release(struct ring *ring)
{
    ring->is_claimed = false;
}

size_t ring_take_back(struct ring *ring)
{
    while (!ring_claim(ring))
        sched_yield();

    const size_t count = ring_count(ring);

    ring->read = ring->written;
    ring_release(ring);
    return count;
}
