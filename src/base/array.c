#include "base/array.h"

#include <string.h>

void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    const size_t wanted = MAX(needed, *capacity + *capacity / 2);
    void *grown = reallocarray(items, wanted, item_size);

    if (!grown)
        return items;
    *capacity = wanted;
    return grown;
}

/* Most of our arrays arrive in order, and qsort would copy them whole to find that out. */
void array_sort(void *items, size_t count, size_t item_size,
                int (*compare)(const void *, const void *))
{
    const char *bytes = items;

    for (size_t i = 1; i < count; i++) {
        if (compare(bytes + (i - 1) * item_size, bytes + i * item_size) > 0) {
            qsort(items, count, item_size, compare);
            return;
        }
    }
}

size_t array_count_before(const void *items, size_t count, size_t item_size, uint64_t tick)
{
    size_t low = 0;

    while (low < count) {
        const size_t middle = low + (count - low) / 2;
        uint64_t item_tick;

        memcpy(&item_tick, (const char *)items + middle * item_size, sizeof item_tick);
        if (item_tick < tick)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

size_t bisect(size_t count, bool (*holds)(const void *context, size_t index), const void *context)
{
    size_t low = 0;

    while (low < count) {
        const size_t middle = low + (count - low) / 2;

        if (holds(context, middle))
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}
