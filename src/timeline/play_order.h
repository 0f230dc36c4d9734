/* play_order.h - which track gives each event of a song, in the order of play.
 *
 * Without it a cursor's seek visits every track. That is too slow for a key among thousands of
 * them, so the screen works this out, for a little over two bytes an event.
 */
#pragma once

#include "timeline/harvest.h"
#include "timeline/track.h"

enum {
    MANY_TRACKS = 512,
    EVENTS_PER_RANK = 16
};

struct play_order {
    uint16_t *tracks; /* indexes into song->tracks */
    uint32_t *ranks;  /* of every EVENTS_PER_RANK-th event: its number within its track */
};

struct song;

/* These two are for a song that has its order. The first takes a multiple of EVENTS_PER_RANK. */
struct track_reader play_order_reader(const struct song *song, uint32_t index);

/* The last such multiple whose event plays before the place, or 0. */
uint32_t play_order_index_near(const struct song *song, struct event_place place);

/* Of the event that a reader stands before. Tracks lie in the file in their order, so offsets rank
 * the events of one tick. */
static inline bool play_order_is_before(uint64_t tick, const struct track_reader *reader,
                                        struct event_place place)
{
    return tick != place.tick ? tick < place.tick : reader->place.offset < place.offset;
}
