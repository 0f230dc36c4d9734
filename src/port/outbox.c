#include "port/outbox.h"

#include "base/array.h"

/* False if it is empty. */
static bool hand_over_oldest(struct outbox *outbox, const struct wire_sink *sink)
{
    uint8_t bytes[RING_LONGEST_MESSAGE];
    struct ring_header header;

    if (!ring_peek(&outbox->entries, &header))
        return false;
    ring_take(&outbox->entries, header, bytes);
    sink->send(sink->context, header.at_ns, bytes, header.size);
    return true;
}

static void let_leave(void *context, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct outbox *outbox = context;

    outbox->left_ns = MAX(outbox->left_ns, at_ns);
    listener_receive(&outbox->before, bytes, size);
}

void outbox_add(struct outbox *outbox, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const struct ring_header header = {.at_ns = at_ns, .size = (uint32_t)size};

    while (!ring_put(&outbox->entries, header, bytes) &&
           hand_over_oldest(outbox, &(struct wire_sink){let_leave, outbox}))
        continue;
}

void outbox_take_back(struct outbox *outbox, size_t count, const struct wire_sink *sink)
{
    for (size_t left = ring_count(&outbox->entries); left > 0; left--)
        hand_over_oldest(outbox, left > count ? &(struct wire_sink){let_leave, outbox} : sink);
}
