/* event_cells.h - the cells that say what an event is. */
#pragma once

#include "cli/output/table.h"
#include "timeline/song.h"

extern const struct column column_key;
extern const struct column column_velocity;

void add_event_columns(struct table *table, const struct song *song);
void write_event(struct table *table, const struct song *song, const struct event *event);
