/* outbox.h - a copy of what a driver has queued, so that it can be taken back before it leaves.
 *
 * A driver's queue holds no more than a ring does. So whatever no longer fits here has left.
 */
#pragma once

#include "port/ring.h"
#include "transport/listener.h"

/* Zeroed, and with its listener made ready, it is empty. */
struct outbox {
    struct listener before; /* the first entry */
    int64_t left_ns;        /* the latest time of those that have left */
    struct ring entries;
};

/* An entry is a message or a piece of a SysEx: whatever the driver counts as one. */
void outbox_add(struct outbox *outbox, int64_t at_ns, const uint8_t *bytes, size_t size);

/* The last `count` entries never left. It hands them to `sink`, and is then empty. */
void outbox_take_back(struct outbox *outbox, size_t count, const struct wire_sink *sink);
