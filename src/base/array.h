/* array.h - arrays that grow, and a search over sorted ones.
 *
 * A zeroed array is empty and valid. Growth can fail: the array is then unchanged.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define COUNT_OF(fixed_array) (sizeof(fixed_array) / sizeof((fixed_array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define CLAMP(value, low, high) MAX(low, MIN(value, high))

/* The result a qsort comparison gives for two numbers. */
#define ORDER_OF(a, b) (((a) > (b)) - ((a) < (b)))

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }

/* Makes room for `extra` more items. False when memory runs out. */
#define ARRAY_RESERVE(array, extra)                                                                \
    ((array)->count + (extra) <= (array)->capacity ||                                              \
     ((array)->items = array_grow((array)->items, &(array)->capacity, (array)->count + (extra),    \
                                  sizeof *(array)->items),                                         \
      (array)->count + (extra) <= (array)->capacity))

/* Appends one item. False when memory runs out. */
#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE(array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

#define ARRAY_LAST(array) (&(array)->items[(array)->count - 1])

#define ARRAY_SORT(array, compare)                                                                 \
    array_sort((array)->items, (array)->count, sizeof *(array)->items, compare)

#define ARRAY_FREE(array)                                                                          \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0)

/* How many items lie before `tick`, in an array that ascends by a first member `uint64_t tick`. */
#define ARRAY_COUNT_BEFORE(array, tick)                                                            \
    array_count_before((array)->items, (array)->count, sizeof *(array)->items, tick)

/* As realloc, and it fails if the size overflows. */
void *array_resize(void *items, size_t count, size_t item_size);

/* As memcpy, but it returns the end of the copy. */
static inline void *copy_bytes(void *out, const void *bytes, size_t size)
{
    return (char *)memcpy(out, bytes, size) + size;
}

void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);
void array_sort(void *items, size_t count, size_t item_size,
                int (*compare)(const void *, const void *));

/* The length of the prefix of 0 to `count` - 1 for which `holds` is true. It is inline so that
 * `holds` can be too. */
static inline size_t bisect(size_t count, bool (*holds)(const void *context, size_t index),
                            const void *context)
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

size_t array_count_before(const void *items, size_t count, size_t item_size, uint64_t tick);

/* In an array that ascends. */
size_t count_times_before(const double *times, size_t count, double seconds);
