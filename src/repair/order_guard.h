/* order_guard.h - keeping events in their order where the order is heard.
 *
 * Events of one tick play track by track. So when two ticks become one, a release in a later track
 * can fall behind the next strike of its key. The guard then moves the strike on by a tick. After
 * two such moves in a row it puts the event in the other's track, so that nothing strays further.
 */
#pragma once

#include "timeline/hearing.h"

/* Where an event is in the new file. */
struct slot {
    uint64_t tick;
    size_t track;
};

struct order_guard {
    const struct song *song;
    bool merges_ports;
    struct guarded_channel *channels;
};

/* False when memory runs out. A zeroed guard may be closed. */
bool order_guard_open(struct order_guard *guard, const struct song *song, bool merges_ports);
void order_guard_close(struct order_guard *guard);

/* Takes every event in the order of play, and gives the first slot from `wanted` on that keeps the
 * sound. */
struct slot order_guard_place(struct order_guard *guard, const struct event *event,
                              struct slot wanted);
