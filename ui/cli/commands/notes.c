#include "base/number.h"
#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/event_cells.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "cli/output/score_cells.h"
#include "describe/describe.h"
#include "timeline/note_reader.h"

static const struct column velocity = {.heading = "vel"};
static const struct column end_tick = {.name = "end_tick", .heading = "end tick"};
static const struct column end_seconds = {
    .name = "end_seconds", .heading = "end", .text_decimals = TIME_DECIMALS, .keeps_zeros = true};
static const struct column length_seconds = {.name = "length_seconds",
                                             .heading = "length",
                                             .text_decimals = TIME_DECIMALS,
                                             .keeps_zeros = true};
static const struct column released = {.name = "released"};
static const struct column heard_end_tick = {.name = "heard_end_tick"};
static const struct column heard_end_seconds = {
    .name = "heard_end_seconds", .text_decimals = TIME_DECIMALS, .keeps_zeros = true};
static const struct column words = {.heading = "note", .alignment = ALIGN_LEFT};

static void write_note(struct table *table, const struct song *song, struct rendition *rendition,
                       const struct note *note)
{
    const struct position start = position_at_tick(&song->time, note->tick);
    const struct ratio end = song_seconds(song, note->end_tick);
    const struct ratio heard_end =
        note->heard_end_tick == note->end_tick ? end : song_seconds(song, note->heard_end_tick);

    write_position(table, &start);
    write_player_event(table, rendition, (struct track_spot){note->track, note->tick, note->offset},
                       &start);
    write_score_cells(table, song, note->offset);
    table_integer(table, &column_track, note->track + 1);
    table_integer(table, &column_channel, note->channel + 1);
    table_integer(table, &column_key, note->key);
    table_integer(table, &column_velocity, note->velocity);
    table_integer(table, &velocity, note->velocity);
    table_integer(table, &end_tick, note->end_tick);
    table_ratio(table, &end_seconds, end);
    write_player_end(table, rendition, note);
    table_ratio(table, &length_seconds, ratio_subtract(end, start.seconds));
    table_boolean(table, &released, note->end_offset != 0);
    write_source_offset(table, song, note->offset);
    table_integer(table, &heard_end_tick, note->heard_end_tick);
    table_ratio(table, &heard_end_seconds, heard_end);
    if (table_shows(table, &words)) {
        struct text text = TEXT_ON_STACK(128);

        describe_key(&text, note->channel, note->key);
        if (note->heard_ending == HEARD_KEY_STAYS_DOWN) {
            text_add(&text, ", never released");
        } else if (note->heard_end_tick != note->end_tick || note->end_offset == 0) {
            text_add(&text, ", heard until ");
            number_add_fixed(&text, heard_end, 3);
        }
        table_text(table, &words, &text);
    }
}

static void add_columns(struct table *table, const struct song *song, struct rendition *rendition,
                        uint64_t last_tick)
{
    add_position_columns(table, POSITION_BRIEF);
    add_player_columns(table, rendition);
    add_score_columns(table, song);
    table_add_columns(table, COLUMN_LIST(&column_track, &column_channel, &column_key,
                                         &column_velocity, &velocity, &end_tick, &end_seconds));
    add_player_end_columns(table, rendition);
    table_add_columns(table, COLUMN_LIST(&length_seconds, &released, &column_offset,
                                         &heard_end_tick, &heard_end_seconds, &words));
    if (table->format == FORMAT_TEXT) {
        write_note(table, song, rendition,
                   &(struct note){.tick = last_tick,
                                  .end_tick = last_tick,
                                  .end_offset = 1,
                                  .track = song->tracks[0].index});
        table_end_sample_row(table);
    }
}

static bool list_notes(const struct invocation *invocation, const struct song *song,
                       struct rendition *rendition)
{
    struct range range;
    struct filter filter;
    struct note_reader reader;
    struct table table;
    struct note note;

    if (!read_range(invocation, song, &range) || !read_filter(invocation, song, &filter))
        return false;
    if (!note_reader_open(&reader, song))
        return report_no_memory();
    table_open(&table, invocation->output, chosen_format(invocation));
    add_columns(&table, song, rendition, MIN(range.end_tick, song->end_tick));

    /* Notes before --from are paired too: they decide which release belongs to a later one. */
    while (output_is_open(table.output) && note_reader_next(&reader, &note) &&
           note.tick < range.end_tick) {
        if (note.tick >= range.first_tick && filter_passes_track(&filter, note.track) &&
            filter_passes_channel(&filter, note.channel)) {
            write_note(&table, song, rendition, &note);
            table_end_row(&table);
        }
    }

    const bool is_whole = !reader.is_out_of_memory;

    table_close(&table);
    note_reader_close(&reader);
    return is_whole || report_no_memory();
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_player(invocation, list_notes);
}

const struct command command_notes = {
    .name = "notes",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .summary = "List the notes, each with its start, end and length",
    .description = "Lists the notes by their start. A note ends at the next release of its track,\n"
                   "channel and key; one that is never released lasts to the end of its track. It\n"
                   "is heard for longer under a pedal, and for less if another release ends it.",
    .example = "midiscope notes song.mid --channel 10 --from time=1:30 --csv",
    .options = OPTION_LIST(&option_from, &option_to, &option_track, &option_channel, &option_player,
                           FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
