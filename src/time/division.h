/* division.h - what a tick is: a part of a quarter note, or of an SMPTE frame. */
#pragma once

#include "time/timecode.h"

struct division {
    bool is_smpte;
    uint16_t ticks_per_quarter; /* 0 for SMPTE */
    uint8_t ticks_per_frame;
    enum frame_rate frame_rate;
};

/* From the header's 16 bits, which must be usable. */
struct division division_from_header(uint16_t bits);

/* "96 ticks/quarter", or "25 fps, 40 ticks/frame". */
void division_add(struct text *text, struct division division);
