/* backlog.h - timed bytes that wait for a pause to end, in their order. Zeroed, it is empty. */
#pragma once

#include "base/text.h"

struct backlog {
    struct text records; /* `is_cut` if memory ran out and some were lost */
};

struct backlog_entry {
    int64_t at_ns;
    size_t size;
    const uint8_t *bytes;
};

static inline bool backlog_is_empty(const struct backlog *backlog)
{
    return backlog->records.length == 0;
}

/* The signature is that of a wire_sink. */
void backlog_add(void *backlog, int64_t at_ns, const uint8_t *bytes, size_t size);

/* Start with `*place` at 0. False after the last. */
bool backlog_next(const struct backlog *backlog, size_t *place, struct backlog_entry *entry);
