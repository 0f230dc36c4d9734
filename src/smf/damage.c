#include "smf/damage.h"

void damage_record(struct damage_log *log, struct damage damage)
{
    if (log->counts[damage.kind]++ < DAMAGE_KEPT_PER_KIND && !ARRAY_PUSH(&log->kept, damage))
        log->is_out_of_memory = true;
}

static int compare_places(const void *first, const void *second)
{
    const struct damage *a = first;
    const struct damage *b = second;

    return a->offset != b->offset ? ORDER_OF(a->offset, b->offset) : ORDER_OF(a->kind, b->kind);
}

void damage_merge(struct damage_log *log, const struct damage_log *other)
{
    uint32_t seen[DAMAGE_KIND_COUNT] = {0};
    size_t kept = 0;

    log->is_out_of_memory |= other->is_out_of_memory;
    for (size_t kind = 0; kind < DAMAGE_KIND_COUNT; kind++)
        log->counts[kind] += other->counts[kind];
    for (size_t i = 0; i < other->kept.count; i++)
        log->is_out_of_memory |= !ARRAY_PUSH(&log->kept, other->kept.items[i]);
    ARRAY_SORT(&log->kept, compare_places);
    for (size_t i = 0; i < log->kept.count; i++) {
        if (seen[log->kept.items[i].kind]++ < DAMAGE_KEPT_PER_KIND)
            log->kept.items[kept++] = log->kept.items[i];
    }
    log->kept.count = kept;
}

void damage_log_free(struct damage_log *log)
{
    ARRAY_FREE(&log->kept);
    *log = (struct damage_log){0};
}
