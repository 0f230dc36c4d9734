#include "timeline/order_maker.h"

enum {
    MOST_COUNTED_TICKS = 1 << 22,
    COUNTED_PER_SLICE = 1 << 18,
    MERGED_PER_SLICE = 1 << 14
};

bool order_maker_open(struct order_maker *maker, const struct song *song)
{
    const size_t count = (size_t)song->event_count + 1;

    *maker = (struct order_maker){
        .song = song,
        .order = {calloc(count, sizeof *maker->order.tracks),
                  calloc(count, sizeof *maker->order.ranks)},
        .places = song->end_tick < MOST_COUNTED_TICKS
                      ? calloc(song->end_tick + 2, sizeof *maker->places)
                      : NULL,
    };
    return maker->order.tracks && maker->order.ranks &&
           (maker->places || cursor_open(&maker->cursor, song));
}

static void free_tools(struct order_maker *maker)
{
    cursor_close(&maker->cursor);
    free(maker->places);
    maker->places = NULL;
}

void order_maker_close(struct order_maker *maker)
{
    free_tools(maker);
    free(maker->order.tracks);
    free(maker->order.ranks);
}

static void put(struct order_maker *maker, uint32_t index, size_t track, uint32_t rank)
{
    maker->order.tracks[index] = (uint16_t)track;
    maker->order.ranks[index] = rank;
}

static bool merge(struct order_maker *maker)
{
    struct cursor *cursor = &maker->cursor;
    struct event event;

    for (uint32_t i = 0; i < MERGED_PER_SLICE && cursor->heap_count > 0; i++) {
        put(maker, cursor->index, cursor->heap[0].track,
            cursor->readers[cursor->heap[0].track].index);
        cursor_next(cursor, &event);
    }
    return cursor->heap_count == 0;
}

/* True at the end of a pass over the tracks. */
static bool count_or_deal(struct order_maker *maker)
{
    struct event event;

    for (uint32_t i = 0; i < COUNTED_PER_SLICE && maker->track < maker->song->track_count; i++) {
        const struct track *track = &maker->song->tracks[maker->track];

        if (maker->reader.index == 0)
            maker->reader = track_start(track);
        if (!track_read(track, &maker->reader, &event)) {
            maker->track++;
            maker->reader.index = 0;
        } else if (maker->has_counted) {
            put(maker, maker->places[event.tick]++, maker->track, maker->reader.index - 1);
        } else {
            maker->places[event.tick + 1]++;
        }
    }
    return maker->track == maker->song->track_count;
}

bool order_maker_work(struct order_maker *maker)
{
    if (!(maker->places ? count_or_deal(maker) : merge(maker)))
        return false;
    if (!maker->places || maker->has_counted) {
        free_tools(maker);
        return true;
    }
    for (uint64_t tick = 1; tick <= maker->song->end_tick; tick++)
        maker->places[tick] += maker->places[tick - 1];
    maker->has_counted = true;
    maker->track = 0;
    return false;
}
