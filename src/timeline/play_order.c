#include "timeline/play_order.h"

#include "timeline/song.h"

struct track_reader play_order_reader(const struct song *song, uint32_t index)
{
    return track_seek_index(&song->tracks[song->order->tracks[index]],
                            song->order->ranks[index / EVENTS_PER_RANK]);
}

struct place_search {
    const struct song *song;
    struct event_place place;
};

static bool rank_is_before(const void *context, size_t rank)
{
    const struct place_search *search = context;
    const struct track_reader reader =
        play_order_reader(search->song, (uint32_t)rank * EVENTS_PER_RANK);

    return play_order_is_before(decode_next_tick(search->song->file.bytes, &reader.place), &reader,
                                search->place);
}

uint32_t play_order_index_near(const struct song *song, struct event_place place)
{
    const size_t ranks = ((size_t)song->event_count + EVENTS_PER_RANK - 1) / EVENTS_PER_RANK;
    const size_t before = bisect(ranks, rank_is_before, &(struct place_search){song, place});

    return (uint32_t)(MAX(before, 1) - 1) * EVENTS_PER_RANK;
}
