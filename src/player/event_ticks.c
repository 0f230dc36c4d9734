#include "player/event_ticks.h"

#include "base/heap.h"
#include "player/track_spot.h"

enum {
    WORD_BITS = 64,
    WINDOW_WORDS = 128,
    WINDOW_TICKS = WINDOW_WORDS * WORD_BITS,

    /* Short blocks are quicker to read, and long ones need less memory. */
    LEAST_GAPS_PER_BLOCK = 8,
    BLOCKS_WANTED = 32768
};

struct waiting_track {
    uint64_t tick; /* of its next event */
    const struct track *track;
    struct track_reader reader;
};

static inline bool waits_less(struct waiting_track a, struct waiting_track b)
{
    return a.tick < b.tick;
}

DEFINE_HEAP(waiting, struct waiting_track, waits_less)

/* Marking ticks in a window of bits is several times as quick as putting events in order. */
struct window {
    uint64_t first_tick;
    uint64_t words[WINDOW_WORDS];
};

/* False at the track's end. */
static bool mark_track(struct window *window, struct waiting_track *waiting)
{
    const struct track *track = waiting->track;
    const uint64_t first_tick = window->first_tick;
    const struct track_spot last = {track->index, first_tick + WINDOW_TICKS - 1, WHOLE_TICK};
    struct track_reader reader = waiting->reader;

    while (track_pass_event(track, &reader, track->event_count, last, NULL)) {
        const uint64_t bit = reader.place.tick - first_tick;

        window->words[bit / WORD_BITS] |= UINT64_C(1) << bit % WORD_BITS;
    }
    if (!track_has_more(track, &reader))
        return false;
    *waiting = (struct waiting_track){track_next_tick(track, &reader), track, reader};
    return true;
}

/* There must be room. No gap is longer than a delta can be. */
static void add_tick(struct event_ticks *ticks, uint64_t tick)
{
    const uint32_t gap = (uint32_t)(tick - ticks->last_tick);

    if (gap == 0)
        return;
    ticks->gaps.items[ticks->gaps.count++] = gap <= UINT8_MAX ? (uint8_t)gap : 0;
    if (gap > UINT8_MAX) {
        memcpy(ticks->gaps.items + ticks->gaps.count, &gap, sizeof gap);
        ticks->gaps.count += sizeof gap;
    }
    ticks->last_tick = tick;
    if (++ticks->gap_count == ticks->blocks.count * ticks->gaps_per_block)
        ticks->blocks.items[ticks->blocks.count++] = (struct block_start){tick, ticks->gaps.count};
}

static bool add_window(struct event_ticks *ticks, const struct window *window)
{
    if (!ARRAY_RESERVE(&ticks->gaps, (size_t)2 * WINDOW_TICKS))
        return false;
    for (size_t word = 0; word < WINDOW_WORDS; word++) {
        for (uint64_t bits = window->words[word]; bits != 0; bits &= bits - 1)
            add_tick(ticks,
                     window->first_tick + word * WORD_BITS + (uint64_t)__builtin_ctzll(bits));
    }
    return true;
}

bool event_ticks_make(struct event_ticks *ticks, const struct song *song,
                      const struct progress *progress)
{
    struct waiting_track *heap = calloc(song->track_count + 1, sizeof *heap);
    size_t count = song->track_count;

    *ticks =
        (struct event_ticks){.gaps_per_block = CLAMP(song->event_count / BLOCKS_WANTED,
                                                     LEAST_GAPS_PER_BLOCK, MOST_GAPS_PER_BLOCK)};

    bool is_made = heap &&
                   ARRAY_RESERVE(&ticks->blocks, song->event_count / ticks->gaps_per_block + 1) &&
                   ARRAY_PUSH(&ticks->blocks, (struct block_start){0});

    for (size_t i = 0; is_made && i < count; i++)
        heap[i] = (struct waiting_track){0, &song->tracks[i], track_start(&song->tracks[i])};
    while (is_made && count > 0) {
        struct window window = {.first_tick = heap[0].tick};

        while (count > 0 && heap[0].tick - window.first_tick < WINDOW_TICKS) {
            struct waiting_track soonest = heap[0];

            if (!mark_track(&window, &soonest))
                soonest = heap[--count];
            waiting_sink(heap, count, 0, soonest);
        }
        is_made = add_window(ticks, &window) &&
                  progress_report(progress, window.first_tick, song->end_tick);
    }
    free(heap);
    if (!is_made)
        event_ticks_free(ticks);
    return is_made;
}

void event_ticks_free(struct event_ticks *ticks)
{
    ARRAY_FREE(&ticks->gaps);
    ARRAY_FREE(&ticks->blocks);
}

static void read_block(const struct event_ticks *ticks, size_t number, uint64_t last_tick,
                       struct tick_block *block)
{
    const size_t most =
        MIN(ticks->gaps_per_block, ticks->gap_count - number * ticks->gaps_per_block);
    size_t byte = ticks->blocks.items[number].byte;
    uint64_t tick = block->ticks[0] = ticks->blocks.items[number].tick;
    size_t count = 0;

    block->next_tick = UINT64_MAX;
    while (count < most) {
        uint32_t gap = ticks->gaps.items[byte++];

        if (gap == 0) {
            memcpy(&gap, ticks->gaps.items + byte, sizeof gap);
            byte += sizeof gap;
        }
        tick += gap;
        if (tick > last_tick) {
            block->next_tick = tick;
            break;
        }
        block->ticks[++count] = tick;
    }
    block->number = number;
    block->gap_count = count;
}

void event_ticks_read_block(const struct event_ticks *ticks, size_t number,
                            struct tick_block *block)
{
    read_block(ticks, number, UINT64_MAX, block);
}

void event_ticks_read_until(const struct event_ticks *ticks, uint64_t tick,
                            struct tick_block *block)
{
    read_block(ticks, ARRAY_COUNT_BEFORE(&ticks->blocks, MIN(tick, ticks->last_tick) + 1) - 1, tick,
               block);
}

size_t event_ticks_count_before(const struct event_ticks *ticks, uint64_t tick)
{
    struct tick_block block;

    if (tick == 0)
        return 0;
    event_ticks_read_until(ticks, tick - 1, &block);
    return block.number * ticks->gaps_per_block + block.gap_count + 1;
}

uint64_t event_ticks_at(const struct event_ticks *ticks, size_t index)
{
    struct tick_block block;

    if (index > ticks->gap_count)
        return UINT64_MAX;
    event_ticks_read_block(ticks, index / ticks->gaps_per_block, &block);
    return block.ticks[index % ticks->gaps_per_block];
}

uint64_t event_ticks_after(const struct event_ticks *ticks, uint64_t tick)
{
    struct tick_block block;

    event_ticks_read_until(ticks, tick, &block);
    return block.next_tick;
}
