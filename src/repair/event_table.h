/* event_table.h - every event of a song in memory, for the mends that put events in another order.
 */
#pragma once

#include "repair/workpiece.h"

struct table_row {
    struct event event; /* its tick, offset and track stay those of the song */
    uint64_t tick;      /* these three say where it goes */
    uint64_t order;
    uint16_t track;
};

struct event_table {
    const struct song *song;
    ARRAY(struct table_row) rows; /* in the song's order of play, and then any that were added */
    bool is_out_of_memory;
};

/* Running out of memory is remembered, and reported by event_table_store. */
void event_table_load(struct event_table *table, const struct song *song);

/* The row of the song's event at this offset. */
struct table_row *event_table_find(const struct event_table *table, uint64_t offset);

/* Puts a channel message at the end of its tick. */
void event_table_add(struct event_table *table, struct event event);

/* Into the track and tick of `next`, just before it. */
void table_row_move_before(struct table_row *row, const struct table_row *next);

/* Makes it the workpiece's song, and frees the table. */
bool event_table_store(struct event_table *table, struct workpiece *work);
