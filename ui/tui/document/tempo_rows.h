/* tempo_rows.h - the rows of the tempo map: what is in force, or every event as it is stored. */
#pragma once

#include "timeline/song.h"

struct tempo_row {
    struct position position;
    uint64_t tick;
    uint64_t next_tick; /* of the row after; UINT64_MAX for the last */

    /* A stored event's own value, which may be unusable, beside the other one in force. */
    uint32_t us_per_quarter;
    struct signature signature;
    bool sets_tempo;
    bool sets_meter;

    /* Of a stored event. */
    enum map_status status;
    uint32_t offset;
    uint16_t track;
};

size_t tempo_row_count(const struct song *song, bool is_stored);
struct tempo_row tempo_row_at(const struct song *song, bool is_stored, size_t row);

/* The last row at or before a tick, or else the first. */
size_t tempo_row_in_force(const struct song *song, bool is_stored, uint64_t tick);
