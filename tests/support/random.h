/* random.h - SplitMix64: the same numbers from the same seed on every machine. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include "base/array.h"

/* Any state is a good seed. */
struct random {
    uint64_t state;
};

#define RANDOM_ITEM(random, fixed_array)                                                           \
    ((fixed_array)[random_below(random, COUNT_OF(fixed_array))])

static inline uint64_t random_next(struct random *random)
{
    uint64_t mixed = random->state += 0x9E3779B97F4A7C15U;

    mixed = (mixed ^ mixed >> 30) * 0xBF58476D1CE4E5B9U;
    mixed = (mixed ^ mixed >> 27) * 0x94D049BB133111EBU;
    return mixed ^ mixed >> 31;
}

static inline uint64_t random_below(struct random *random, uint64_t limit)
{
    return limit > 0 ? random_next(random) % limit : 0;
}

/* Both ends included. */
static inline unsigned random_between(struct random *random, unsigned low, unsigned high)
{
    return low + (unsigned)random_below(random, (uint64_t)high - low + 1);
}

static inline bool random_one_in(struct random *random, unsigned count)
{
    return random_below(random, count) == 0;
}
