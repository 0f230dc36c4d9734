#include "cli/arguments/player_option.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/output/position_cells.h"

static const struct column sample = {.name = "sample", .heading = "sample"};
static const struct column timecode = {.name = "timecode", .heading = "timecode"};

static void write_row(struct table *table, const struct song *song, struct rendition *rendition,
                      const struct position *position)
{
    struct text label = TEXT_ON_STACK(64);

    timecode_add(&label, position_timecode(&song->time, position));
    write_position(table, position);
    write_player(table, rendition, WORST_TRACK, position);
    write_tempo(table, position->us_per_quarter, position->signature);
    table_integer(table, &sample, position_sample(&song->time, position));
    table_word(table, &timecode, text_string(&label));
    table_end_row(table);
}

static bool convert_positions(const struct invocation *invocation, const struct song *song,
                              struct rendition *rendition)
{
    const size_t wanted = invocation->operands.count - 1;
    size_t converted = 0;
    struct table table;

    table_open(&table, invocation->output, chosen_format(invocation));
    add_position_columns(&table, POSITION_FULL);
    add_player_columns(&table, rendition);
    add_tempo_columns(&table);
    table_add_columns(&table, COLUMN_LIST(&sample, &timecode));
    for (size_t i = 1; i <= wanted; i++) {
        struct position position;

        if (read_position(song, invocation->operands.items[i], &position)) {
            write_row(&table, song, rendition, &position);
            converted++;
        }
    }

    /* With no rows there is nothing to close, and a bare header would only hide the message. */
    if (converted > 0)
        table_close(&table);
    return converted == wanted;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_player(invocation, convert_positions);
}

const struct command command_at = {
    .name = "at",
    .operands = "FILE POS...",
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .task = TASK_READ,
    .summary = "Convert positions into every unit",
    .description =
        "Shows each position in every unit, with the tempo and signature in force there.\n"
        "Past the end of the song, its last tempo and signature hold.",
    .example = "midiscope at song.mid bar=17 time=1:23.5 end",
    .options = OPTION_LIST(&option_player, FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
