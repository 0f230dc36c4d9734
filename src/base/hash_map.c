#include "base/hash_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/array.h"

enum {
    FIRST_CAPACITY = 512
};

static uint32_t home_of(const struct hash_map *map, uint32_t key)
{
    const uint32_t scattered = key * UINT32_C(0x9E3779B1);

    return (uint32_t)((uint64_t)scattered * map->capacity >> 32);
}

/* The key's slot, or the free one where it would go. */
static struct hash_slot *find(const struct hash_map *map, uint32_t key)
{
    uint32_t index = home_of(map, key);

    while (map->slots[index].value != 0 && map->slots[index].key != key)
        index = (index + 1) & (map->capacity - 1);
    return &map->slots[index];
}

static bool grow(struct hash_map *map)
{
    struct hash_map grown = {
        .capacity = map->capacity == 0 ? FIRST_CAPACITY : 2 * map->capacity,
        .count = map->count,
    };

    grown.slots = grown.capacity == 0 ? NULL : calloc(grown.capacity, sizeof *grown.slots);
    if (!grown.slots)
        return false;
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->slots[i].value != 0)
            *find(&grown, map->slots[i].key) = map->slots[i];
    }
    free(map->slots);
    *map = grown;
    return true;
}

/* Pulls later keys back over the hole, so that no search stops short at it. */
static void remove_slot(struct hash_map *map, uint32_t hole)
{
    const uint32_t mask = map->capacity - 1;

    for (uint32_t next = (hole + 1) & mask; map->slots[next].value != 0; next = (next + 1) & mask) {
        if (((next - home_of(map, map->slots[next].key)) & mask) >= ((next - hole) & mask)) {
            map->slots[hole] = map->slots[next];
            hole = next;
        }
    }
    map->slots[hole].value = 0;
    map->count--;
}

uint32_t hash_map_get(const struct hash_map *map, uint32_t key)
{
    return map->count == 0 ? 0 : find(map, key)->value;
}

bool hash_map_swap(struct hash_map *map, uint32_t key, uint32_t *swapped)
{
    struct hash_slot *slot = map->capacity == 0 ? NULL : find(map, key);
    const uint32_t value = *swapped;

    *swapped = slot ? slot->value : 0;
    if (slot && slot->value != 0) {
        if (value == 0)
            remove_slot(map, (uint32_t)(slot - map->slots));
        else
            slot->value = value;
        return true;
    }
    if (value == 0)
        return true;
    if (!slot || map->count >= map->capacity / 2) {
        if (!grow(map))
            return false;
        slot = find(map, key);
    }
    *slot = (struct hash_slot){key, value};
    map->count++;
    return true;
}

bool hash_map_copy(struct hash_map *map, const struct hash_map *other)
{
    hash_map_free(map);
    if (other->count == 0)
        return true;

    struct hash_slot *slots = array_resize(NULL, other->capacity, sizeof *slots);

    if (slots)
        *map = (struct hash_map){memcpy(slots, other->slots, other->capacity * sizeof *slots),
                                 other->capacity, other->count};
    return slots != NULL;
}

void hash_map_clear(struct hash_map *map)
{
    if (map->count > 0)
        memset(map->slots, 0, map->capacity * sizeof *map->slots);
    map->count = 0;
}

void hash_map_free(struct hash_map *map)
{
    free(map->slots);
    *map = (struct hash_map){0};
}
