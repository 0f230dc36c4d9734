#include "repair/retiming.h"
#include "support/suite.h"

static const uint64_t spliced[][2] = {
    {0, 0},     {99, 99},   {100, 100}, {149, 100}, {150, 100}, {199, 149},
    {200, 180}, {299, 279}, {300, 280}, {309, 280}, {310, 285}, {999, 974},
};

TEST_EACH(splices_cut_insert_and_replace, spliced)
{
    struct move move = {0};

    ck_assert(move_splice(&move, 100, 150, 0) && move_splice(&move, 200, 200, 30) &&
              move_splice(&move, 300, 310, 5));
    ck_assert_uint_eq(move_tick(&move, (*row)[0]), (*row)[1]);
    move_free(&move);
}

static struct tempo_map random_map(struct random *random)
{
    struct tempo_map map;

    EXPECT(tempo_map_init(&map, division_from_header((uint16_t)random_between(random, 1, 960))));
    for (uint64_t tick = 0; tick < 2000; tick += random_between(random, 1, 400))
        EXPECT(tempo_map_set(&map, tick, (uint32_t)random_between(random, 1000, 2000000)));
    return map;
}

TEST_SEEDS(no_chain_of_moves_lets_a_tick_pass_another, 10)
{
    struct retiming retiming = {0};

    for (unsigned i = 0; i < 4; i++) {
        const enum move_kind kind = (enum move_kind)random_below(random, MOVE_SPLICING + 1);
        struct tempo_map from = random_map(random);
        struct tempo_map to = random_map(random);
        struct move move = {0};

        EXPECT(kind == MOVE_SPLICING ? move_splice(&move, 50, random_between(random, 50, 500),
                                                   random_below(random, 100))
                                     : move_between(&move, kind, &from, &to));
        EXPECT(ARRAY_PUSH(&retiming.moves, move));
        tempo_map_free(&from);
        tempo_map_free(&to);
    }
    for (uint64_t tick = 0; tick < 3000; tick++)
        EXPECT(retime(&retiming, tick) <= retime(&retiming, tick + 1));
    retiming_free(&retiming);
}
