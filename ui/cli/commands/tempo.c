#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/position_cells.h"
#include "time/grid.h"

static const struct option option_raw = {
    .name = "raw", .help = "List every stored event, with its track and whether it takes effect"};
static const struct option option_grid = {
    .name = "grid",
    .value_name = "UNIT",
    .choices = CHOICE_LIST("clock", "spp", "beat", "bar"), /* in the order of enum grid */
    .help = "List every grid line",
};

static const struct column stored_event = {.heading = "event", .alignment = ALIGN_LEFT};
static const struct column status = {
    .name = "status", .heading = "status", .alignment = ALIGN_LEFT};

static void write_row(struct table *table, struct rendition *rendition,
                      const struct position *position)
{
    write_position(table, position);
    write_player(table, rendition, WORST_TRACK, position);
    write_tempo(table, position->us_per_quarter, position->signature);
    table_end_row(table);
}

static void list_changes(struct table *table, struct rendition *rendition, const struct song *song,
                         const struct range *range)
{
    for (size_t i = 0; i < song_tempo_row_count(song) && output_is_open(table->output); i++) {
        const uint64_t tick = song_tempo_row_tick(song, i);

        if (tick >= range->first_tick && tick < range->end_tick) {
            const struct position position = position_at_tick(&song->time, tick);

            write_row(table, rendition, &position);
        }
    }
}

static void list_grid(struct table *table, struct rendition *rendition, const struct song *song,
                      const struct range *range, enum grid grid)
{
    const int128 end = range->has_to ? grid_ceiling(&song->time, grid, &range->to)
                                     : grid_floor(&song->time, grid, &range->to) + 1;

    for (int128 line = grid_ceiling(&song->time, grid, &range->from);
         line < end && output_is_open(table->output); line++) {
        const struct position position = grid_line(&song->time, grid, line);

        write_row(table, rendition, &position);
    }
}

/* The event's own value stands beside the other one in force. */
static void write_stored(struct table *table, struct rendition *rendition, const struct song *song,
                         struct map_entry entry)
{
    const struct position position = position_at_tick(&song->time, entry.event->tick);
    const enum map_status fate = time_map_status(&song->time, entry.kind, entry.index);
    const uint16_t track = song_track_at(song, entry.event->offset)->index;
    const bool is_tempo = entry.kind == MAP_TEMPO;

    write_position(table, &position);
    write_player(table, rendition, track, &position);
    write_tempo(table, is_tempo ? entry.event->us_per_quarter : position.us_per_quarter,
                is_tempo ? position.signature : entry.event->signature);
    table_integer(table, &column_track, track + 1);
    table_integer(table, &column_offset, entry.event->offset);
    table_word(table, &column_type,
               event_kinds[is_tempo ? EVENT_TEMPO : EVENT_TIME_SIGNATURE].name);
    table_word(table, &stored_event, is_tempo ? "tempo" : "signature");
    if (fate != MAP_EFFECTIVE)
        table->style = fate == MAP_REPEAT ? STYLE_FAINT : STYLE_WARNING;
    table_word(table, &status, map_status_name(fate));
    table_end_row(table);
}

static void list_stored(struct table *table, struct rendition *rendition, const struct song *song,
                        const struct range *range)
{
    for (size_t i = 0; i < time_map_stored_count(&song->time) && output_is_open(table->output);
         i++) {
        const struct map_entry entry = time_map_stored_entry(&song->time, i);

        if (entry.event->tick >= range->first_tick && entry.event->tick < range->end_tick)
            write_stored(table, rendition, song, entry);
    }
}

static bool list_tempo(const struct invocation *invocation, const struct song *song,
                       struct rendition *rendition)
{
    const bool is_raw = option_is_given(invocation, &option_raw);
    struct range range;
    struct table table;

    if (!options_are_apart(invocation, &option_raw, &option_grid) ||
        !read_range(invocation, song, &range))
        return false;
    table_open(&table, invocation->output, chosen_format(invocation));
    add_position_columns(&table, is_raw ? POSITION_BRIEF : POSITION_FULL);
    add_player_columns(&table, rendition);
    add_tempo_columns(&table);
    if (is_raw)
        table_add_columns(&table, COLUMN_LIST(&column_track, &column_offset, &column_type,
                                              &stored_event, &status));
    make_room_for_player(&table, rendition, &range.to);
    if (is_raw)
        list_stored(&table, rendition, song, &range);
    else if (option_is_given(invocation, &option_grid))
        list_grid(&table, rendition, song, &range,
                  (enum grid)option_choice(invocation, &option_grid, 0));
    else
        list_changes(&table, rendition, song, &range);
    table_close(&table);
    return true;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_player(invocation, list_tempo);
}

const struct command command_tempo = {
    .name = "tempo",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_READ,
    .summary = "Show the tempo map in ticks, clocks, beats and seconds",
    .description =
        "Shows the start, each change of tempo or signature, and the end. Three columns\n"
        "give rates per minute: qpm counts quarter notes, bpm the beats of the time\n"
        "signature, and clicks the metronome's clicks.",
    .example = "midiscope tempo song.mid --grid bar",
    .options = OPTION_LIST(&option_raw, &option_grid, &option_from, &option_to, &option_player,
                           FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
