#include "port/outbox.h"

#include "transport/wire.h"

void listener_receive(struct listener_state *listener, struct message message)
{
    const uint8_t status = message.bytes[0];

    held_receive(&listener->held, message);
    if (status >= STATUS_START && status <= STATUS_STOP)
        listener->is_running = status != STATUS_STOP;
}

struct message outbox_message(const uint8_t *bytes, size_t size)
{
    if (wire_continues_sysex(bytes[0]) || bytes[0] == STATUS_SYSEX)
        return (struct message){0};
    return wire_short_message(&(struct wire_message){.bytes = bytes, .size = size});
}

static bool let_oldest_leave(struct outbox *outbox)
{
    struct ring *queued = &outbox->rings[outbox->queued_index];
    uint8_t bytes[RING_LONGEST_MESSAGE];
    struct ring_header header;

    if (!ring_peek(queued, &header))
        return false;
    ring_take(queued, header, bytes);
    listener_receive(&outbox->before, outbox_message(bytes, header.size));
    return true;
}

void outbox_add(struct outbox *outbox, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    const struct ring_header header = {
        .at_ns = at_ns, .size = (uint32_t)size, .continues_sysex = wire_continues_sysex(bytes[0])};

    while (!ring_put(&outbox->rings[outbox->queued_index], header, bytes) &&
           let_oldest_leave(outbox))
        continue;
}

void outbox_take_back(struct outbox *outbox, size_t count)
{
    for (size_t left = ring_count(&outbox->rings[outbox->queued_index]); left > count; left--)
        let_oldest_leave(outbox);
    ring_take_back(outbox_taken_back(outbox));
    outbox->queued_index = !outbox->queued_index;
}
