#include "repair/retiming.h"

static bool copy_map(struct tempo_map *copy, const struct tempo_map *map)
{
    bool is_copied = tempo_map_init(copy, map->division);

    for (size_t i = 0; i < map->changes.count && is_copied; i++)
        is_copied =
            tempo_map_set(copy, map->changes.items[i].tick, map->changes.items[i].us_per_quarter);
    return is_copied;
}

bool move_between(struct move *move, enum move_kind kind, const struct tempo_map *from,
                  const struct tempo_map *to)
{
    *move = (struct move){.kind = kind};
    return copy_map(&move->from, from) && copy_map(&move->to, to);
}

static uint64_t spliced_tick(const struct move *move, uint64_t tick)
{
    const size_t begun = ARRAY_COUNT_BEFORE(&move->splices, tick + 1);

    if (begun == 0)
        return tick;

    const struct splice *splice = &move->splices.items[begun - 1];

    return tick < splice->end_tick ? splice->new_tick
                                   : splice->new_end_tick + (tick - splice->end_tick);
}

bool move_splice(struct move *move, uint64_t tick, uint64_t end_tick, uint64_t inserted_ticks)
{
    const uint64_t new_tick = spliced_tick(move, tick);

    move->kind = MOVE_SPLICING;
    return ARRAY_PUSH(&move->splices,
                      (struct splice){tick, end_tick, new_tick, new_tick + inserted_ticks});
}

uint64_t move_tick(const struct move *move, uint64_t tick)
{
    const struct ratio old = ratio_whole(tick);

    if (move->kind == MOVE_SPLICING)
        return spliced_tick(move, tick);
    return tick_key(ratio_round(
        move->kind == MOVE_KEEPING_SECONDS
            ? tempo_map_tick_at_seconds(&move->to, tempo_map_seconds(&move->from, old))
            : tempo_map_tick_at_quarter(&move->to, tempo_map_quarter(&move->from, old))));
}

void move_free(struct move *move)
{
    tempo_map_free(&move->from);
    tempo_map_free(&move->to);
    ARRAY_FREE(&move->splices);
}

uint64_t retime(const struct retiming *retiming, uint64_t tick)
{
    for (size_t i = 0; i < retiming->moves.count; i++)
        tick = move_tick(&retiming->moves.items[i], tick);
    return tick;
}

void retiming_free(struct retiming *retiming)
{
    for (size_t i = 0; i < retiming->moves.count; i++)
        move_free(&retiming->moves.items[i]);
    ARRAY_FREE(&retiming->moves);
}
