#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/batches.h"
#include "cli/output/event_cells.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "time/ruler.h"
#include "timeline/cursor.h"
#include "timeline/source.h"

enum {
    BATCH_EVENTS = 2048
};

struct listing {
    struct range range;
    struct filter filter;
    struct cursor cursor;
    struct table table;
};

static bool next_event(struct listing *listing, struct event *event)
{
    while (cursor_next_before(&listing->cursor, listing->range.end_tick, event)) {
        if (filter_passes(&listing->filter, event))
            return true;
    }
    return false;
}

static void write_one_by_one(struct listing *listing, struct rendition *rendition)
{
    const struct song *song = listing->cursor.song;
    struct table *table = &listing->table;
    struct ruler ruler = {.map = &song->time};
    struct position position = ruler_position(&ruler, 0);
    struct event event;

    while (output_is_open(table->output) && next_event(listing, &event)) {
        if (position.tick.numerator != event.tick)
            position = ruler_position(&ruler, event.tick);
        write_position(table, &position);
        write_player_event(table, rendition,
                           (struct track_spot){event.track, event.tick, event.offset}, &position);
        write_event(table, song, &event);
        table_end_row(table);
    }
}

static size_t read_batch(void *listing, void *items, size_t most)
{
    struct event *events = items;
    size_t count = 0;

    while (count < most && next_event(listing, &events[count]))
        count++;
    return count;
}

static void write_batch(void *context, const void *items, size_t count, struct output *output)
{
    const struct event *events = items;
    const struct listing *listing = context;
    const struct song *song = listing->cursor.song;
    struct ruler ruler = {.map = &song->time};
    struct row_start position_cells = {0};
    struct table table;

    table_fork(&table, &listing->table, output);
    for (size_t i = 0; i < count; i++) {
        if (position_cells.length > 0 && events[i].tick == events[i - 1].tick) {
            table_repeat_row_start(&table, &position_cells);
        } else {
            const struct position position = ruler_position(&ruler, events[i].tick);
            const size_t start = output->text.length;

            write_position(&table, &position);
            table_keep_row_start(&table, start, &position_cells);
        }
        write_event(&table, song, &events[i]);
        table_end_row(&table);
    }
}

static bool list_events(const struct invocation *invocation, const struct song *song,
                        struct rendition *rendition)
{
    struct listing listing;
    struct table *table = &listing.table;

    if (!read_range(invocation, song, &listing.range) ||
        !read_filter(invocation, song, &listing.filter))
        return false;
    if (!cursor_open(&listing.cursor, song))
        return report_no_memory();
    table_open(table, invocation->output, chosen_format(invocation));
    add_position_columns(table, POSITION_BRIEF);
    add_player_columns(table, rendition);
    add_event_columns(table, song);
    make_room_for_player(table, rendition, &listing.range.to);
    cursor_seek_tick(&listing.cursor, listing.range.first_tick);

    /* Aligned text, a player and a score's cells each carry state from row to row. */
    if (table->format == FORMAT_TEXT || rendition || song_is_score(song)) {
        write_one_by_one(&listing, rendition);
    } else {
        table_flush(table);
        write_in_batches(table->output,
                         &(struct batch_job){read_batch, write_batch, &listing, BATCH_EVENTS,
                                             song->event_count, sizeof(struct event),
                                             events_must_wait});
    }
    table_close(table);
    if (table->format == FORMAT_TEXT && song_source_encoding(song)->is_unsure) {
        output_flush(invocation->output);
        report("text is read as %s, a guess; if it looks wrong, give --encoding",
               encoding_name(song_source_encoding(song)));
    }
    cursor_close(&listing.cursor);
    return true;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_player(invocation, list_events);
}

const struct command command_events = {
    .name = "events",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_READ,
    .summary = "List the events in the order they play",
    .description = "Lists each event with its tick, clock, bar and second. CSV and JSON add its\n"
                   "offset in the file, its bytes and its fields.",
    .example = "midiscope events song.mid --from bar=9 --to bar=10 --type note",
    .options = OPTION_LIST(&option_from, &option_to, &option_track, &option_channel, &option_type,
                           &option_player, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
