#include "cli/commands.h"
#include "cli/common.h"
#include "cli/event_cells.h"
#include "cli/player_option.h"
#include "cli/position_cells.h"
#include "cli/report.h"
#include "timeline/cursor.h"

static bool list_events(const struct invocation *invocation, const struct song *song,
                        struct rendition *rendition)
{
    struct range range;
    struct filter filter;
    struct cursor cursor;
    struct table table;
    struct event event;

    if (!read_range(invocation, song, &range) || !read_filter(invocation, song, &filter))
        return false;
    if (!cursor_open(&cursor, song))
        return report_no_memory();
    table_open(&table, invocation->output, chosen_format(invocation));
    add_position_columns(&table, POSITION_BRIEF);
    add_player_columns(&table, rendition);
    add_event_columns(&table, song);
    make_room_for_player(&table, rendition, &range.to);

    struct position position = position_at_tick(&song->time, 0);

    cursor_seek_tick(&cursor, range.first_tick);
    while (output_is_open(table.output) && cursor_next_before(&cursor, range.end_tick, &event)) {
        if (!filter_passes(&filter, &event))
            continue;
        if (position.tick.numerator != event.tick)
            position = position_at_tick(&song->time, event.tick);
        write_position(&table, &position);
        write_player(&table, rendition, event.track, &position);
        write_event(&table, song, &event);
        table_end_row(&table);
    }
    table_close(&table);
    cursor_close(&cursor);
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
    .summary = "List the events in the order they play",
    .description = "Lists each event with its tick, clock, bar and second. CSV and JSON add its\n"
                   "offset in the file, its bytes and its fields.",
    .example = "midiscope events song.mid --from bar=9 --to bar=10 --type note",
    .options = OPTION_LIST(&option_from, &option_to, &option_track, &option_channel, &option_type,
                           &option_player, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
