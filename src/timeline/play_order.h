/* play_order.h - which track gives each event of a song, in the order of play.
 *
 * Without it a cursor's seek visits every track. That is too slow for a key among thousands of
 * them, so the screen works this out, for a little over two bytes an event.
 */
#pragma once

#include <stdint.h>

enum {
    MANY_TRACKS = 512,
    EVENTS_PER_RANK = 16
};

struct play_order {
    uint16_t *tracks; /* indexes into song->tracks */
    uint32_t *ranks;  /* of every EVENTS_PER_RANK-th event: its number within its track */
};
