#include "player/event_ticks.h"

enum {
    BLOCKS_KEPT = 256
};

bool event_ticks_open(struct event_ticks *ticks, const struct song *song)
{
    *ticks = (struct event_ticks){.blocks = calloc(BLOCKS_KEPT, sizeof *ticks->blocks)};
    if (ticks->blocks && cursor_open(&ticks->cursor, song) &&
        ARRAY_RESERVE(&ticks->block_starts, song->event_count / TICKS_PER_BLOCK + 2) &&
        ARRAY_PUSH(&ticks->block_starts, 0))
        return true;
    event_ticks_close(ticks);
    return false;
}

void event_ticks_close(struct event_ticks *ticks)
{
    cursor_close(&ticks->cursor);
    ARRAY_FREE(&ticks->block_starts);
    free(ticks->blocks);
    ticks->blocks = NULL;
}

/* Passes the events of one tick, by seeking if they prove many, and returns the next tick. */
static uint64_t pass_tick(struct cursor *cursor, uint64_t tick)
{
    size_t patience = TRACK_CHECKPOINT_EVENTS / 8 * cursor->song->track_count;
    struct event event;

    if (tick == UINT64_MAX)
        return tick;
    while (cursor_next_before(cursor, tick + 1, &event)) {
        if (--patience == 0)
            cursor_seek_tick(cursor, tick + 1);
    }
    return cursor_next_tick(cursor);
}

/* The block's start must be known, and not lie past the end. */
static const struct tick_block *load_block(struct event_ticks *ticks, size_t number)
{
    struct tick_block *block = &ticks->blocks[number % BLOCKS_KEPT];

    if (block->number == number + 1)
        return block;

    uint64_t tick = ticks->block_starts.items[number];

    if (cursor_next_tick(&ticks->cursor) != tick)
        cursor_seek_tick(&ticks->cursor, tick);
    for (size_t i = 0; i < TICKS_PER_BLOCK; i++) {
        block->ticks[i] = tick;
        tick = pass_tick(&ticks->cursor, tick);
    }
    if (number + 1 == ticks->block_starts.count)
        ticks->block_starts.items[ticks->block_starts.count++] = tick;
    block->number = number + 1;
    return block;
}

/* False if there are no more. */
static bool find_another_block(struct event_ticks *ticks)
{
    if (*ARRAY_LAST(&ticks->block_starts) == UINT64_MAX)
        return false;
    load_block(ticks, ticks->block_starts.count - 1);
    return true;
}

uint64_t event_ticks_at(struct event_ticks *ticks, size_t number)
{
    const size_t block = number / TICKS_PER_BLOCK;

    while (block + 1 >= ticks->block_starts.count) {
        if (!find_another_block(ticks))
            return UINT64_MAX;
    }
    return load_block(ticks, block)->ticks[number % TICKS_PER_BLOCK];
}

size_t event_ticks_count_before(struct event_ticks *ticks, uint64_t tick)
{
    if (tick == 0)
        return 0;
    while (*ARRAY_LAST(&ticks->block_starts) < tick)
        find_another_block(ticks);

    const size_t block = ARRAY_COUNT_BEFORE(&ticks->block_starts, tick) - 1;

    return block * TICKS_PER_BLOCK +
           array_count_before(load_block(ticks, block)->ticks, TICKS_PER_BLOCK, sizeof tick, tick);
}
