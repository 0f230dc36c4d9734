/* position_parser.h - a position as people type it: "bar=17:2", "1:23.5", "1500ms", "end". */
#pragma once

#include "time/position.h"

/* The failure names what is wrong, but does not repeat `input`. */
bool position_parse(const struct time_map *map, uint64_t end_tick, const char *input,
                    struct position *position, struct failure *failure);

struct bar_place {
    uint64_t bar;
    uint64_t beat;
    struct ratio ticks;
    bool names_beat;
};

/* What follows "bar=", whether or not any song has such a place. */
bool bar_place_parse(const char *input, struct bar_place *place, struct failure *failure);
