/* position_parser.h - a position as people type it: "bar=17:2", "1:23.5", "1500ms", "end".
 *
 * A failure names what is wrong, but does not repeat `input`.
 */
#pragma once

#include "time/place.h"

bool place_parse(const char *input, struct place *place, struct failure *failure);

/* Parses a place and locates it. */
bool position_parse(const struct time_map *map, uint64_t end_tick, const char *input,
                    struct position *position, struct failure *failure);

/* What follows "bar=". */
bool bar_place_parse(const char *input, struct bar_place *place, struct failure *failure);
