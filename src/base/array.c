#include "base/array.h"

void *array_resize(void *items, size_t count, size_t item_size)
{
    size_t size;

    return __builtin_mul_overflow(count, item_size, &size) ? NULL : realloc(items, MAX(size, 1));
}

void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    const size_t wanted = MAX(needed, *capacity + *capacity / 2);
    void *grown = array_resize(items, wanted, item_size);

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

struct tick_search {
    const char *items;
    size_t item_size;
    uint64_t tick;
};

static bool tick_lies_before(const void *context, size_t index)
{
    const struct tick_search *search = context;
    uint64_t tick;

    memcpy(&tick, search->items + index * search->item_size, sizeof tick);
    return tick < search->tick;
}

size_t array_count_before(const void *items, size_t count, size_t item_size, uint64_t tick)
{
    return bisect(count, tick_lies_before, &(struct tick_search){items, item_size, tick});
}

struct time_search {
    const double *times;
    double seconds;
};

static bool time_lies_before(const void *context, size_t index)
{
    const struct time_search *search = context;

    return search->times[index] < search->seconds;
}

size_t count_times_before(const double *times, size_t count, double seconds)
{
    return bisect(count, time_lies_before, &(struct time_search){times, seconds});
}
