/* position_cells.h - the cells that say where in a song a row lies, and the tempo there. */
#pragma once

#include "cli/output/table.h"
#include "time/position.h"

extern const struct column column_tick;
extern const struct column column_seconds;
extern const struct column column_track;
extern const struct column column_channel;
extern const struct column column_type;
extern const struct column column_offset;

/* Text leaves out Song Position and quarters unless the row is about time itself. */
enum position_detail {
    POSITION_BRIEF,
    POSITION_FULL
};

void add_position_columns(struct table *table, enum position_detail detail);
void write_position(struct table *table, const struct position *position);

/* Makes text columns wide enough for every position up to `last`. Call after adding them all. */
void make_room_for_position(struct table *table, const struct position *last);

void add_tempo_columns(struct table *table);

/* Either may be unusable, and what follows from it is then null. */
void write_tempo(struct table *table, uint32_t us_per_quarter, struct signature signature);
