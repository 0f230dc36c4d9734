#include "port/backlog.h"

void backlog_add(void *backlog, int64_t at_ns, const uint8_t *bytes, size_t size)
{
    struct text *records = &((struct backlog *)backlog)->records;
    const struct backlog_entry entry = {at_ns, size, NULL};

    if (!text_reserve(records, sizeof entry + size))
        return;
    text_add_bytes(records, (const char *)&entry, sizeof entry);
    text_add_bytes(records, (const char *)bytes, size);
}

bool backlog_next(const struct backlog *backlog, size_t *place, struct backlog_entry *entry)
{
    if (*place == backlog->records.length)
        return false;
    memcpy(entry, backlog->records.bytes + *place, sizeof *entry);
    entry->bytes = (const uint8_t *)backlog->records.bytes + *place + sizeof *entry;
    *place += sizeof *entry + entry->size;
    return true;
}
