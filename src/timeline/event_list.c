#include "timeline/event_list.h"

enum {
    BLOCK_EVENTS = 1024,
    BLOCKS_PER_SLICE = 16
};

bool event_list_open(struct event_list *list, const struct song *song)
{
    *list =
        (struct event_list){.row_count = song->event_count, .counted_events = song->event_count};
    return cursor_open(&list->cursor, song);
}

void event_list_close(struct event_list *list)
{
    cursor_close(&list->cursor);
    ARRAY_FREE(&list->rows_before_block);
}

static void seek_block(struct event_list *list, size_t block)
{
    cursor_seek_index(&list->cursor, (uint32_t)block * BLOCK_EVENTS);
    list->cursor_row = list->rows_before_block.items[block];
}

static void read_up_to(struct event_list *list, uint32_t index)
{
    struct event event;

    while (list->cursor.index < index && cursor_next(&list->cursor, &event))
        list->cursor_row += filter_passes(&list->filter, &event);
}

bool event_list_set_filter(struct event_list *list, const struct filter *filter)
{
    const uint32_t events = list->cursor.song->event_count;
    const size_t blocks = events / BLOCK_EVENTS + 2;

    if (!ARRAY_RESERVE(&list->rows_before_block, blocks - list->rows_before_block.count))
        return false;
    list->filter = *filter;
    list->rows_before_block.items[0] = 0;
    list->rows_before_block.count = 1;
    list->row_count = list->counted_events = filter_is_empty(filter) ? events : 0;
    seek_block(list, 0);
    event_list_extend(list);
    return true;
}

void event_list_extend(struct event_list *list)
{
    for (uint32_t i = 0; i < BLOCKS_PER_SLICE && !event_list_is_complete(list); i++) {
        seek_block(list, list->rows_before_block.count - 1);
        read_up_to(list, list->counted_events + BLOCK_EVENTS);
        list->counted_events = list->cursor.index;
        list->row_count = list->cursor_row;
        list->rows_before_block.items[list->rows_before_block.count++] = list->row_count;
    }
}

struct row_search {
    const uint32_t *rows_before_block;
    uint32_t row;
};

static bool block_is_reached(const void *context, size_t index)
{
    const struct row_search *search = context;

    return search->rows_before_block[index] <= search->row;
}

bool event_list_get(struct event_list *list, uint32_t row, struct event *event)
{
    if (row >= list->row_count)
        return false;
    if (filter_is_empty(&list->filter)) {
        cursor_seek_index(&list->cursor, row);
        return cursor_next(&list->cursor, event);
    }

    const struct row_search search = {list->rows_before_block.items, row};
    const size_t block = bisect(list->rows_before_block.count, block_is_reached, &search) - 1;

    if (row < list->cursor_row || list->cursor.index < block * BLOCK_EVENTS)
        seek_block(list, block);
    while (list->cursor_row <= row && cursor_next(&list->cursor, event))
        list->cursor_row += filter_passes(&list->filter, event);
    return list->cursor_row > row;
}

uint32_t event_list_rows_before(struct event_list *list, uint32_t index)
{
    if (filter_is_empty(&list->filter))
        return index;
    index = MIN(index, list->counted_events);
    seek_block(list, index / BLOCK_EVENTS);
    read_up_to(list, index);
    return list->cursor_row;
}

uint32_t event_list_rows_before_event(struct event_list *list, const struct event *event)
{
    cursor_seek_event(&list->cursor, event);
    return event_list_rows_before(list, list->cursor.index);
}
