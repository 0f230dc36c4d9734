/* event_list.h - the events that pass a filter, as numbered rows that can be read in any order.
 *
 * A filtered list learns its rows a slice at a time, so that a screen stays alive meanwhile. It
 * keeps one count for each block of events, never one for each row.
 */
#pragma once

#include "timeline/cursor.h"
#include "timeline/filter.h"

struct event_list {
    struct filter filter;
    uint32_t row_count; /* so far */
    uint32_t counted_events;
    ARRAY(uint32_t) rows_before_block;
    struct cursor cursor; /* after event_list_get, it stands just past that event */
    uint32_t cursor_row;  /* the rows before the cursor */
};

/* With every event. False when memory runs out. */
bool event_list_open(struct event_list *list, const struct song *song);
void event_list_close(struct event_list *list);

/* False, with the list unchanged, when memory runs out. */
bool event_list_set_filter(struct event_list *list, const struct filter *filter);

static inline bool event_list_is_complete(const struct event_list *list)
{
    return list->counted_events == list->cursor.song->event_count;
}

/* Counts about a millisecond's worth more. */
void event_list_extend(struct event_list *list);

bool event_list_get(struct event_list *list, uint32_t row, struct event *event);

/* How many rows come before the song's event number `index`, or before a given event. */
uint32_t event_list_rows_before(struct event_list *list, uint32_t index);
uint32_t event_list_rows_before_event(struct event_list *list, const struct event *event);
