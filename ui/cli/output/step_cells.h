/* step_cells.h - the cells that say what a step played.
 *
 * JSON nests the events in the step's row. CSV counts them and joins their descriptions. Text gives
 * each a line, the first beside the step itself.
 */
#pragma once

#include "cli/output/table.h"
#include "timeline/song.h"

struct played_cells {
    struct table *table;
    const struct song *song;
    uint32_t count;
    struct text descriptions;
};

void add_played_columns(struct table *table, const struct song *song);

/* These cells come last in their row, which the caller ends. */
struct played_cells played_begin(struct table *table, const struct song *song);

/* `cells` is a `struct played_cells`, so that this can be a stepper's listener. */
void played_add(void *cells, const struct event *event);

void played_end(struct played_cells *cells);
