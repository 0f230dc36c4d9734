#include "base/number.h"
#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/batches.h"
#include "cli/output/event_cells.h"
#include "cli/output/note_csv.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "cli/output/score_cells.h"
#include "describe/describe.h"
#include "time/ruler.h"
#include "timeline/note_reader.h"
#include "timeline/source.h"

enum {
    BATCH_NOTES = 8192
};

struct listing {
    const struct song *song;
    struct rendition *rendition;
    struct range range;
    struct filter filter;
    struct note_reader reader;
    struct table table;
    bool is_over;
};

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

static void write_note(struct table *table, const struct listing *listing, struct ruler *ruler,
                       const struct note *note)
{
    const struct song *song = listing->song;
    struct rendition *rendition = listing->rendition;
    const struct position start = ruler_position(ruler, note->tick);
    const struct ratio end = ruler_seconds(ruler, note->end_tick);
    const struct ratio heard_end =
        note->heard_end_tick == note->end_tick ? end : ruler_seconds(ruler, note->heard_end_tick);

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

static void add_columns(struct listing *listing)
{
    const struct song *song = listing->song;
    const uint64_t last_tick = MIN(listing->range.end_tick, song->end_tick);
    struct rendition *rendition = listing->rendition;
    struct table *table = &listing->table;

    add_position_columns(table, POSITION_BRIEF);
    add_player_columns(table, rendition);
    add_score_columns(table, song);
    table_add_columns(table, COLUMN_LIST(&column_track, &column_channel, &column_key,
                                         &column_velocity, &velocity, &end_tick, &end_seconds));
    add_player_end_columns(table, rendition);
    table_add_columns(table, COLUMN_LIST(&length_seconds, &released, &column_offset,
                                         &heard_end_tick, &heard_end_seconds, &words));
    if (table->format == FORMAT_TEXT) {
        write_note(table, listing, &(struct ruler){.map = &song->time},
                   &(struct note){.tick = last_tick,
                                  .end_tick = last_tick,
                                  .end_offset = 1,
                                  .track = song->tracks[0].index});
        table_end_sample_row(table);
    }
}

/* Notes before --from are paired too: they decide which release belongs to a later one. */
static size_t read_batch(void *context, void *items, size_t most)
{
    struct listing *listing = context;
    struct note *notes = items;
    size_t count = 0;

    while (count < most && !listing->is_over) {
        const struct note *note = &notes[count];

        listing->is_over = !note_reader_next(&listing->reader, &notes[count]) ||
                           note->tick >= listing->range.end_tick;
        count += !listing->is_over && note->tick >= listing->range.first_tick &&
                 filter_passes_track(&listing->filter, note->track) &&
                 filter_passes_channel(&listing->filter, note->channel);
    }
    return count;
}

static void write_csv_batch(void *context, const void *items, size_t count, struct output *output)
{
    note_csv_add(&output->text, &((const struct listing *)context)->song->time, items, count);
}

static void write_batch(void *context, const void *items, size_t count, struct output *output)
{
    const struct listing *listing = context;
    struct ruler ruler = {.map = &listing->song->time};
    struct table table;

    table_fork(&table, &listing->table, output);
    for (const struct note *note = items; count > 0; note++, count--) {
        write_note(&table, listing, &ruler, note);
        table_end_row(&table);
    }
}

static bool list_notes(const struct invocation *invocation, const struct song *song,
                       struct rendition *rendition)
{
    struct listing listing = {.song = song, .rendition = rendition};
    struct ruler ruler = {.map = &song->time};
    struct table *table = &listing.table;

    if (!read_range(invocation, song, &listing.range) ||
        !read_filter(invocation, song, &listing.filter))
        return false;
    if (!note_reader_open(&listing.reader, song))
        return report_no_memory();
    table_open(table, invocation->output, chosen_format(invocation));
    add_columns(&listing);

    /* Aligned text, a player and a score's cells each carry state from row to row. */
    if (table->format == FORMAT_TEXT || rendition || song_is_score(song)) {
        for (struct note note;
             output_is_open(table->output) && read_batch(&listing, &note, 1) > 0;) {
            write_note(table, &listing, &ruler, &note);
            table_end_row(table);
        }
    } else {
        const bool is_plain_csv = table->format == FORMAT_CSV && note_csv_suits(song);

        table_flush(table);
        write_in_batches(
            table->output,
            &(struct batch_job){read_batch, is_plain_csv ? write_csv_batch : write_batch, &listing,
                                BATCH_NOTES, song->note_count, sizeof(struct note), NULL});
    }

    const bool is_whole = !listing.reader.is_out_of_memory;

    table_close(table);
    note_reader_close(&listing.reader);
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
    .task = TASK_READ,
    .summary = "List the notes, each with its start, end and length",
    .description = "Lists the notes by their start. A note ends at the next release of its track,\n"
                   "channel and key; one that is never released lasts to the end of its track. It\n"
                   "is heard for longer under a pedal, and for less if another release ends it.",
    .example = "midiscope notes song.mid --channel 10 --from time=1:30 --csv",
    .options = OPTION_LIST(&option_from, &option_to, &option_track, &option_channel, &option_player,
                           FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
