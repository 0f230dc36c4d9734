/* score_cells.h - the cells that say where in a score an event or a note came from. */
#pragma once

#include "cli/output/table.h"
#include "timeline/song.h"

/* These do nothing for a MIDI file. */
void add_score_columns(struct table *table, const struct song *song);
void write_score_cells(struct table *table, const struct song *song, uint32_t event_offset);

/* The `offset` cell, which for a score is that of the record or token; null if there is none. */
void write_source_offset(struct table *table, const struct song *song, uint32_t event_offset);
