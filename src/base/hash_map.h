/* hash_map.h - 32-bit keys to 32-bit values.
 *
 * A zeroed map is empty and valid. Every key starts at 0, and setting it to 0 removes it. To list
 * the keys, walk `slots` up to `capacity` and skip those whose value is 0.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct hash_slot {
    uint32_t key;
    uint32_t value;
};

struct hash_map {
    struct hash_slot *slots;
    uint32_t capacity; /* zero or a power of two */
    uint32_t count;
};

uint32_t hash_map_get(const struct hash_map *map, uint32_t key);

/* Sets a key to `*swapped`, and gives back what it was. False when memory runs out, which only a
 * new key can cause. */
bool hash_map_swap(struct hash_map *map, uint32_t key, uint32_t *swapped);

static inline bool hash_map_set(struct hash_map *map, uint32_t key, uint32_t value)
{
    return hash_map_swap(map, key, &value);
}

/* Replaces what `map` holds. False when memory runs out, and it is then empty. Setting the keys one
 * by one, in the order of their slots, would crowd them into a corner of a smaller map. */
bool hash_map_copy(struct hash_map *map, const struct hash_map *other);

void hash_map_clear(struct hash_map *map);
void hash_map_free(struct hash_map *map);
