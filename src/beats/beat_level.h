/* beat_level.h - from a pulse to the quarter note that a musician would write. */
#pragma once

#include "beats/pulse.h"

struct beat_level {
    struct lattice lattice; /* with a cell on each pulse; the meter says which start a quarter */
    double threes;          /* the length of the shortest group of three; 0 if there is none */
};

/* False when memory runs out. */
bool beat_level_find(struct beat_level *level, const struct pulse *pulse, struct axis axis,
                     struct note_span notes);
