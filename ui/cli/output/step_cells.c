#include "cli/output/step_cells.h"

#include "cli/output/event_cells.h"
#include "cli/output/position_cells.h"
#include "describe/describe.h"

static const struct column played_tick = {.heading = "played"};
static const struct column events = {.name = "events"};
static const struct column descriptions = {.name = "played", .is_not_in_json = true};

void add_played_columns(struct table *table, const struct song *song)
{
    table_add_columns(table, COLUMN_LIST(&played_tick, &events, &descriptions));
    if (table->format == FORMAT_TEXT)
        add_event_columns(table, song);
}

struct played_cells played_begin(struct table *table, const struct song *song)
{
    if (table->format == FORMAT_JSON)
        table_begin_list(table, &events);
    return (struct played_cells){.table = table, .song = song};
}

void played_add(void *cells, const struct event *event)
{
    struct played_cells *played = cells;
    struct table *table = played->table;

    if (table->format == FORMAT_JSON) {
        const struct position position = position_at_tick(&played->song->time, event->tick);

        table_begin_object(table, NULL);
        write_position(table, &position);
        write_event(table, played->song, event);
        table_end_object(table);
    } else if (table->format == FORMAT_CSV) {
        text_add(&played->descriptions, played->count > 0 ? " | " : "");
        describe_event(&played->descriptions, played->song, event);
    } else {
        if (played->count > 0)
            table_end_row(table);
        table_integer(table, &played_tick, event->tick);
        write_event(table, played->song, event);
    }
    played->count++;
}

void played_end(struct played_cells *cells)
{
    if (cells->table->format == FORMAT_JSON) {
        table_end_list(cells->table);
    } else {
        table_integer(cells->table, &events, cells->count);
        table_text(cells->table, &descriptions, &cells->descriptions);
    }
    text_free(&cells->descriptions);
}
