#include "player/event_ticks.h"

#include "base/heap.h"

enum {
    BLOCKS_KEPT = 128,
    WORD_BITS = 64,
    WINDOW_TICKS = WINDOW_WORDS * WORD_BITS
};

static inline bool waits_less(struct waiting_track a, struct waiting_track b)
{
    return a.tick < b.tick;
}

DEFINE_HEAP(waiting, struct waiting_track, waits_less)

bool event_ticks_open(struct event_ticks *ticks, const struct song *song)
{
    *ticks = (struct event_ticks){
        .song = song,
        .readers = calloc(song->track_count + 1, sizeof *ticks->readers),
        .heap = calloc(song->track_count + 1, sizeof *ticks->heap),
        .last_tick = UINT64_MAX,
        .blocks = calloc(MIN(BLOCKS_KEPT, song->event_count / TICKS_PER_BLOCK + 1),
                         sizeof *ticks->blocks),
    };
    if (ticks->readers && ticks->heap && ticks->blocks &&
        ARRAY_RESERVE(&ticks->block_starts, song->event_count / TICKS_PER_BLOCK + 2) &&
        ARRAY_PUSH(&ticks->block_starts, 0))
        return true;
    event_ticks_close(ticks);
    return false;
}

void event_ticks_close(struct event_ticks *ticks)
{
    free(ticks->readers);
    free(ticks->heap);
    ARRAY_FREE(&ticks->block_starts);
    free(ticks->blocks);
    *ticks = (struct event_ticks){0};
}

/* Marks a track's events in the window. Returns the tick of the next, or UINT64_MAX. */
static uint64_t mark_track(struct event_ticks *ticks, uint32_t index)
{
    const struct track *track = &ticks->song->tracks[index];
    const uint64_t first = ticks->window_tick;
    struct track_reader reader = ticks->readers[index];
    uint64_t tick = UINT64_MAX;

    for (; track_has_more(track, &reader); reader.index++, tick = UINT64_MAX) {
        struct track_place next = reader.place;
        struct plain_event plain;

        if (decode_plain(track->file + next.offset, next.running_status, &plain)) {
            next = (struct track_place){next.tick + plain.delta, next.offset + plain.size,
                                        (uint8_t)plain.status};
        } else {
            struct track_place place = reader.place;

            decode_any(track->file, track->end_offset, &place, &(struct event){0});
            next = place;
        }
        tick = next.tick;
        if (tick - first >= WINDOW_TICKS)
            break;
        ticks->window[(tick - first) / WORD_BITS] |= UINT64_C(1) << (tick - first) % WORD_BITS;
        reader.place = next;
    }
    ticks->events_read += reader.index - ticks->readers[index].index;
    ticks->readers[index] = reader;
    return tick;
}

/* The window must be empty, and some track waiting. It pauses once `events_read` passes a limit. */
static void fill_window(struct event_ticks *ticks, size_t read_limit)
{
    if (!ticks->is_filling)
        ticks->window_tick = ticks->heap[0].tick;
    ticks->is_filling = true;
    while (ticks->heap_count > 0 && ticks->heap[0].tick - ticks->window_tick < WINDOW_TICKS) {
        struct waiting_track soonest = ticks->heap[0];

        if (ticks->events_read > read_limit)
            return;
        soonest.tick = mark_track(ticks, soonest.track);
        if (soonest.tick == UINT64_MAX)
            soonest = ticks->heap[--ticks->heap_count];
        waiting_sink(ticks->heap, ticks->heap_count, 0, soonest);
    }
    ticks->is_filling = false;
    ticks->word = 0;
}

/* Fills in the block's next ticks, and UINT64_MAX once there are no more. False if it paused. */
static bool take_ticks(struct event_ticks *ticks, struct tick_block *block, size_t read_limit)
{
    size_t taken = ticks->loaded_count;

    while (taken < COUNT_OF(block->ticks) &&
           (ticks->word < WINDOW_WORDS || ticks->heap_count > 0)) {
        if (ticks->word == WINDOW_WORDS)
            fill_window(ticks, read_limit);
        if (ticks->is_filling) {
            ticks->loaded_count = taken;
            return false;
        }

        const uint64_t first = ticks->window_tick + ticks->word * WORD_BITS;
        uint64_t bits = ticks->window[ticks->word];

        for (; bits != 0 && taken < COUNT_OF(block->ticks); bits &= bits - 1)
            block->ticks[taken++] = first + (uint64_t)__builtin_ctzll(bits);
        ticks->window[ticks->word] = bits;
        ticks->word += bits == 0;
    }
    while (taken < COUNT_OF(block->ticks))
        block->ticks[taken++] = UINT64_MAX;
    return true;
}

static void seek_past(struct event_ticks *ticks, uint64_t tick)
{
    memset(ticks->window, 0, sizeof ticks->window);
    ticks->word = WINDOW_WORDS;
    ticks->is_filling = false;
    ticks->heap_count = 0;
    for (uint32_t i = 0; i < ticks->song->track_count; i++) {
        const struct track *track = &ticks->song->tracks[i];
        struct track_reader *reader = &ticks->readers[i];

        *reader = track_start(track);
        track_skip_to_tick(track, reader, tick + 1);
        if (track_has_more(track, reader))
            ticks->heap[ticks->heap_count++] =
                (struct waiting_track){track_next_tick(track, reader), i};
    }
    waiting_arrange(ticks->heap, ticks->heap_count);
}

/* The block's start must be known, and not lie past the end. NULL if it paused. */
static const struct tick_block *load_some(struct event_ticks *ticks, size_t number,
                                          size_t read_limit)
{
    struct tick_block *block = &ticks->blocks[number % BLOCKS_KEPT];

    if (block->number == number + 1)
        return block;
    if (ticks->loading_number != number + 1) {
        block->number = 0;
        block->ticks[0] = ticks->block_starts.items[number];
        if (ticks->loading_number != 0 || ticks->last_tick != block->ticks[0])
            seek_past(ticks, block->ticks[0]);
        ticks->loading_number = number + 1;
        ticks->loaded_count = 1;
    }
    if (!take_ticks(ticks, block, read_limit))
        return NULL;
    block->number = number + 1;
    ticks->loading_number = 0;
    ticks->last_tick = block->ticks[TICKS_PER_BLOCK];
    if (number + 1 == ticks->block_starts.count)
        ticks->block_starts.items[ticks->block_starts.count++] = ticks->last_tick;
    return block;
}

static const struct tick_block *load_block(struct event_ticks *ticks, size_t number)
{
    return load_some(ticks, number, SIZE_MAX);
}

bool event_ticks_prepare(struct event_ticks *ticks, size_t number, size_t events)
{
    return ticks->block_starts.items[number] == UINT64_MAX ||
           load_some(ticks, number, ticks->events_read + events) != NULL;
}

/* False if there are no more. */
static bool find_another_block(struct event_ticks *ticks)
{
    if (*ARRAY_LAST(&ticks->block_starts) == UINT64_MAX)
        return false;
    load_block(ticks, ticks->block_starts.count - 1);
    return true;
}

const struct tick_block *event_ticks_block(struct event_ticks *ticks, size_t number)
{
    while (number + 1 >= ticks->block_starts.count) {
        if (!find_another_block(ticks))
            return NULL;
    }
    return load_block(ticks, number);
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
