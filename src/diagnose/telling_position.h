/* telling_position.h - where to look next, to tell apart the players that fit. */
#pragma once

#include "diagnose/diagnosis.h"

struct telling_position {
    struct position position;
    bool is_length;
    bool parts_seconds;
    bool parts_bars; /* with neither, the song cannot tell them apart */
};

struct telling_position telling_position_find(const struct diagnosis *diagnosis);

/* A place far from those seen, to test the first of the fits or, if the cause is unknown, to learn
 * more. It parts either seconds or bars, or neither if the song has no new place. */
struct telling_position telling_position_to_confirm(const struct diagnosis *diagnosis);

/* What a player would show there. */
struct position telling_position_reading(const struct telling_position *place,
                                         struct player_report *report);
