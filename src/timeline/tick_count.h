/* tick_count.h - the Nth tick with events after a tick, or before it, found a slice at a time. */
#pragma once

#include "timeline/cursor.h"

struct tick_count {
    /* Where it has got to, and at last the answer. Forward that is at most a tick past the end. */
    uint64_t tick;
    uint64_t left; /* 0 when it is done */
    bool is_forward;
};

/* Works for about as long as reading `events` takes, and leaves the cursor anywhere. */
void tick_count_work(struct tick_count *count, struct cursor *cursor, uint32_t events);
