/* wire_check.h - how late the notes would be if each port were one DIN cable.
 *
 * Messages queue in the order of play, each with its status byte. Clocks take their share of the
 * cable evenly, which is right to within a byte and costs nothing per clock. What is sent up to the
 * first note is set-up, which a listener does not wait for.
 *
 * Merging events one by one would cost more than all other checks together. Instead each track in
 * turn adds its bytes to a window of ticks, and the queue is then run over the window.
 */
#pragma once

#include "check/finding_log.h"

enum {
    WIRE_US_PER_BYTE = 320,
    WIRE_US_OF_CLOCKS_PER_QUARTER = WIRE_US_PER_BYTE * CLOCKS_PER_QUARTER,
    WIRE_WINDOW_TICKS = 4096
};

struct wire_tick {
    uint32_t bytes;
    uint32_t bytes_to_last_note; /* up to the end of its last Note On; 0 if it has none */
};

/* Times are in a unit that makes both a tick and a microsecond whole. */
struct wire_queue {
    uint64_t tick;
    int64_t backlog;
    int64_t drain_per_tick; /* what clocks leave of a tick; negative if they overfill it */
    int64_t worst_wait;
    uint64_t worst_tick;
    uint32_t late_ticks;
};

struct wire_check {
    const struct song *song;
    struct track_reader *readers;
    uint64_t *turns; /* a heap of the tracks that have more, by window and then by track */
    size_t turn_count;
    uint32_t events_read;
    int64_t units_per_us;
    uint16_t ports_begun;
    uint8_t port;
    size_t next_tempo;
    struct wire_queue queue;
    struct wire_tick window[WIRE_WINDOW_TICKS];
    uint64_t ticks_in_use[WIRE_WINDOW_TICKS / 64];
};

/* Takes a zeroed check, which must be closed even if memory runs out and this returns false. */
bool wire_check_open(struct wire_check *check, const struct song *song);
void wire_check_close(struct wire_check *check);

void wire_check_work(struct wire_check *check, struct finding_log *log, uint32_t events);

static inline bool wire_check_is_done(const struct wire_check *check)
{
    return check->turn_count == 0;
}
