#include "base/hash_map.h"
#include "support/suite.h"

TEST_SEEDS(a_map_holds_what_an_array_holds, 2)
{
    static uint32_t expected[3000];
    struct hash_map map = {0};
    struct hash_map copy = {0};
    uint32_t count = 0;

    for (int i = 0; i < 50000; i++) {
        const uint32_t key = random_below(random, COUNT_OF(expected));
        const uint32_t value = random_between(random, 0, 2);

        EXPECT(hash_map_get(&map, key << 11) == expected[key]);
        EXPECT(hash_map_set(&map, key << 11, value));
        count += (value != 0) - (expected[key] != 0);
        expected[key] = value;
        EXPECT(map.count == count);
    }
    ck_assert(hash_map_copy(&copy, &map));
    hash_map_clear(&map);
    for (uint32_t key = 0; key < COUNT_OF(expected); key++)
        EXPECT(hash_map_get(&map, key << 11) == 0 &&
               hash_map_get(&copy, key << 11) == expected[key]);
    hash_map_free(&copy);
    hash_map_free(&map);
}
