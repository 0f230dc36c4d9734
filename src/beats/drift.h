/* drift.h - tracks that run at another speed than the rest of their song. */
#pragma once

#include "beats/onsets.h"

enum {
    MOST_DRIFTS = 16
};

/* The track takes `ticks` for what the others play in `right_ticks`. */
struct drift {
    uint64_t first_note_tick;
    uint32_t ticks;
    uint32_t right_ticks;
    uint16_t track;
    double confidence;
};

struct drift_list {
    struct drift items[MOST_DRIFTS];
    size_t count;
};

/* Fills a zeroed list, and drops the notes of those tracks from the sample. False when memory runs
 * out. */
bool drifts_take_out(struct drift_list *drifts, struct note_sample *sample,
                     const struct song *song);
