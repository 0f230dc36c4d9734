/* outbox.h - a copy of what a driver has queued, so that it can be taken back before it leaves.
 *
 * A driver's queue holds no more than a ring does. So whatever no longer fits here has left.
 */
#pragma once

#include "port/ring.h"
#include "transport/held.h"

/* What a listener makes of some messages. */
struct listener_state {
    struct held held;
    bool is_running;
};

void listener_receive(struct listener_state *listener, struct message message);

/* A zeroed outbox is empty. */
struct outbox {
    struct listener_state before; /* the first entry */
    struct ring rings[2];         /* what was queued, and what was taken back, in turns */
    bool queued_index;
};

/* An entry is a message or a piece of a SysEx: whatever the driver counts as one. */
void outbox_add(struct outbox *outbox, int64_t at_ns, const uint8_t *bytes, size_t size);

/* The last `count` entries never left. They replace any that were taken back before, and `before`
 * becomes the state without them. */
void outbox_take_back(struct outbox *outbox, size_t count);

static inline struct ring *outbox_taken_back(struct outbox *outbox)
{
    return &outbox->rings[!outbox->queued_index];
}

/* Of an entry. For a SysEx or a piece of one it is no message at all. */
struct message outbox_message(const uint8_t *bytes, size_t size);
