#include "timeline/order_maker.h"

enum {
    EVENTS_PER_SLICE = 1 << 16
};

bool order_maker_open(struct order_maker *maker, const struct song *song)
{
    *maker = (struct order_maker){
        .order = {calloc((size_t)song->event_count + 1, sizeof *maker->order.tracks),
                  calloc(song->event_count / EVENTS_PER_RANK + 1, sizeof *maker->order.ranks)},
        .track_counts = calloc(song->track_count + 1, sizeof *maker->track_counts),
    };
    return maker->order.tracks && maker->order.ranks && maker->track_counts &&
           sweep_open(&maker->sweep, song);
}

static void free_tools(struct order_maker *maker)
{
    sweep_close(&maker->sweep);
    free(maker->track_counts);
    maker->track_counts = NULL;
}

void order_maker_close(struct order_maker *maker)
{
    free_tools(maker);
    free(maker->order.tracks);
    free(maker->order.ranks);
}

static void take_batch(struct order_maker *maker)
{
    const struct sweep *sweep = &maker->sweep;
    const uint16_t first_track = sweep->song->tracks[0].index;
    uint32_t index = maker->count;

    for (uint32_t i = 0; i < sweep->count; i++, index++) {
        const uint16_t track = (uint16_t)(sweep->lanes[sweep->entries[i].lane].track - first_track);
        const uint32_t rank = maker->track_counts[track]++;

        maker->order.tracks[index] = track;
        if (index % EVENTS_PER_RANK == 0)
            maker->order.ranks[index / EVENTS_PER_RANK] = rank;
    }
    maker->count = index;
}

bool order_maker_work(struct order_maker *maker)
{
    for (const uint32_t first = maker->count; maker->count - first < EVENTS_PER_SLICE;) {
        if (!sweep_next_batch(&maker->sweep)) {
            free_tools(maker);
            return true;
        }
        take_batch(maker);
    }
    return false;
}
