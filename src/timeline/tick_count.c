#include "timeline/tick_count.h"

/* What a seek costs, in events read. */
enum {
    SEEK_EVENTS_PER_TRACK = 16
};

static uint64_t seek_events(const struct song *song)
{
    return SEEK_EVENTS_PER_TRACK * song->track_count;
}

/* These two pass one tick, and return the cost. */
static uint64_t pass_forward(struct tick_count *count, struct cursor *cursor)
{
    const uint64_t tick = cursor_next_tick(cursor);
    const uint64_t most = seek_events(cursor->song);
    uint64_t spent = 0;
    struct event skipped;

    while (spent < most && cursor_next_tick(cursor) == tick && cursor_next(cursor, &skipped))
        spent++;
    if (spent == most) {
        cursor_seek_tick(cursor, tick + 1);
        spent += most;
    }
    count->tick = MIN(cursor_next_tick(cursor), cursor->song->end_tick + 1);
    count->left = count->tick > cursor->song->end_tick ? 0 : count->left - 1;
    return spent;
}

static uint64_t pass_back(struct tick_count *count, struct cursor *cursor)
{
    count->tick = cursor_previous_tick(cursor);
    count->left = count->tick == 0 ? 0 : count->left - 1;
    if (count->left > 0)
        cursor_seek_tick(cursor, count->tick);
    return seek_events(cursor->song);
}

void tick_count_work(struct tick_count *count, struct cursor *cursor, uint32_t events)
{
    cursor_seek_tick(cursor, count->tick);
    for (uint64_t spent = 0; count->left > 0 && spent < events;)
        spent += count->is_forward ? pass_forward(count, cursor) : pass_back(count, cursor);
}
