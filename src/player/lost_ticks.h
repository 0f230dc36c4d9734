/* lost_ticks.h - what each track loses to a player that drops the delta before a meta event.
 *
 * The losses are counted in slices, and kept only at the tracks' own checkpoints.
 */
#pragma once

#include "timeline/song.h"

struct lost_ticks {
    const struct song *song;
    struct map_event_list *tempos;
    uint64_t *totals;     /* for each track: at its start, at each checkpoint, and at its end */
    size_t *first_totals; /* where each track's begin */
    size_t track;         /* being counted; an index into song->tracks */
    size_t tempos_moved;
    struct track_reader reader;
    uint64_t lost;
};

/* `tempos` are the song's, in the order of the file. Counting moves each to the tick it is left
 * at. False when memory runs out. Zeroed ticks may be closed. */
bool lost_ticks_open(struct lost_ticks *lost, const struct song *song,
                     struct map_event_list *tempos);
void lost_ticks_close(struct lost_ticks *lost);

static inline bool lost_ticks_are_counted(const struct lost_ticks *lost)
{
    return lost->track == lost->song->track_count;
}

void lost_ticks_count_some(struct lost_ticks *lost);

struct loss {
    uint64_t ticks;
    uint64_t steady_until_tick; /* it does not grow before this */
};

/* The loss up to and including a tick, once all are counted. */
struct loss lost_ticks_at(const struct lost_ticks *lost, uint16_t track, uint64_t tick);
