#include "repair/event_table.h"

#include "timeline/cursor.h"

/* A row's order is twice its offset, which leaves room before each. */
static struct table_row row_of(struct event event)
{
    return (struct table_row){event, event.tick, 2 * (uint64_t)event.offset, event.track};
}

void event_table_load(struct event_table *table, const struct song *song)
{
    struct cursor cursor = {0};
    struct event event;

    *table = (struct event_table){.song = song};
    table->is_out_of_memory =
        !ARRAY_RESERVE(&table->rows, song->event_count) || !cursor_open(&cursor, song);
    while (!table->is_out_of_memory && cursor_next(&cursor, &event))
        table->rows.items[table->rows.count++] = row_of(event);
    cursor_close(&cursor);
}

struct row_search {
    const struct table_row *rows;
    struct event sought;
};

static bool plays_earlier(const void *context, size_t index)
{
    const struct row_search *search = context;
    const struct event *event = &search->rows[index].event;

    return event->tick != search->sought.tick ? event->tick < search->sought.tick
                                              : event->offset < search->sought.offset;
}

struct table_row *event_table_find(const struct event_table *table, uint64_t offset)
{
    struct row_search search = {.rows = table->rows.items};

    song_event_at(table->song, (uint32_t)offset, &search.sought);
    return &table->rows.items[bisect(table->song->event_count, plays_earlier, &search)];
}

void event_table_add(struct event_table *table, struct event event)
{
    struct table_row row = row_of(event);

    row.order = UINT64_MAX / 2 + table->rows.count;
    table->is_out_of_memory |= !ARRAY_PUSH(&table->rows, row);
}

void table_row_move_before(struct table_row *row, const struct table_row *next)
{
    row->tick = next->tick;
    row->order = (next->order - 1) | 1;
    row->track = next->track;
}

static int compare_rows(const void *first, const void *second)
{
    const struct table_row *a = first;
    const struct table_row *b = second;
    const uint64_t keys[][2] = {
        {a->track, b->track},
        {a->tick, b->tick},
        {a->order, b->order},
        {a->event.tick, b->event.tick},
        {a->event.offset, b->event.offset},
    };

    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        if (keys[i][0] != keys[i][1])
            return ORDER_OF(keys[i][0], keys[i][1]);
    }
    return 0;
}

static void write_row(struct smf_writer *file, const struct table_row *row)
{
    const struct event *event = &row->event;

    file->uses_running_status = event->flags & EVENT_RUNNING_STATUS;
    if (event_is_channel(event))
        smf_write_channel(file, row->tick, event->status, event->values[0], event->values[1]);
    else if (event->type == EVENT_SYSEX || event->type == EVENT_SYSEX_PACKET)
        smf_write_sysex(file, row->tick, event->status, event->data, event->data_size);
    else if (event->status == STATUS_META && event->type != EVENT_END_OF_TRACK)
        smf_write_meta(file, row->tick, event->meta_type, event->data, event->data_size);
}

bool event_table_store(struct event_table *table, struct workpiece *work)
{
    const struct song *song = table->song;
    struct smf_writer file = smf_writer_start(song->layout.format, song->layout.division, false);
    size_t next = 0;

    ARRAY_SORT(&table->rows, compare_rows);
    for (size_t i = 0; i < song->track_count; i++) {
        uint64_t end_tick = 0;

        smf_begin_track(&file);
        for (; next < table->rows.count && table->rows.items[next].track == song->tracks[i].index;
             next++) {
            write_row(&file, &table->rows.items[next]);
            end_tick = table->rows.items[next].tick;
        }
        smf_end_track(&file, end_tick);
    }
    file.bytes.is_cut |= table->is_out_of_memory;
    ARRAY_FREE(&table->rows);
    return workpiece_take_file(work, &file);
}
