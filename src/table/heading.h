/* heading.h - what the name of a column or of a JSON field says. */
#pragma once

#include "table/cell_number.h"

enum cell_role {
    CELL_START,
    CELL_END,
    CELL_DURATION,
    CELL_KEY,
    CELL_VELOCITY,
    CELL_LABEL,
    CELL_BEAT,
    CELL_BAR,
    CELL_TYPE,
    CELL_ROLE_COUNT,
    CELL_MUSICAL_TIME, /* ticks or beats, which say nothing of a player */
    CELL_OTHER
};

struct heading {
    enum cell_role role;
    enum time_unit unit;
    int priority; /* of two for one role, the higher is used */
};

#define HEADING_OF_BARE_TIMES ((struct heading){CELL_START, UNIT_UNSTATED, 1})

struct heading heading_of(struct cell name);
