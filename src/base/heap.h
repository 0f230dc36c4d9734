/* heap.h - a binary heap in a plain array, with the first item at index 0.
 *
 * DEFINE_HEAP(name, type, goes_before) makes the functions below for one type of item, so that the
 * comparison is compiled into them: merging tracks spends most of its time here.
 *
 *   name_sink(heap, count, hole, item)  puts `item` at `hole`, or as far below it as it belongs
 *   name_arrange(heap, count)           makes a heap of items in any order
 *   name_add(heap, count, item)         adds to `count` items; there must be room
 */
#pragma once

#include <stddef.h>

// NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses
#define DEFINE_HEAP(name, type, goes_before)                                                       \
    static inline void name##_sink(type *heap, size_t count, size_t hole, type item)               \
    {                                                                                              \
        for (size_t child; (child = 2 * hole + 1) < count; hole = child) {                         \
            if (child + 1 < count)                                                                 \
                child += goes_before(heap[child + 1], heap[child]);                                \
            if (!goes_before(heap[child], item))                                                   \
                break;                                                                             \
            heap[hole] = heap[child];                                                              \
        }                                                                                          \
        heap[hole] = item;                                                                         \
    }                                                                                              \
    __attribute__((unused)) static inline void name##_arrange(type *heap, size_t count)            \
    {                                                                                              \
        for (size_t hole = count / 2; hole-- > 0;)                                                 \
            name##_sink(heap, count, hole, heap[hole]);                                            \
    }                                                                                              \
    __attribute__((unused)) static inline void name##_add(type *heap, size_t count, type item)     \
    {                                                                                              \
        for (; count > 0 && goes_before(item, heap[(count - 1) / 2]); count = (count - 1) / 2)     \
            heap[count] = heap[(count - 1) / 2];                                                   \
        heap[count] = item;                                                                        \
    }
// NOLINTEND(bugprone-macro-parentheses)
