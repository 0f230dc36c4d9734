#include "base/estimate.h"
#include "base/number.h"
#include "check/beat_checks.h"
#include "cli/arguments/song_options.h"
#include "cli/commands/beats/beats_text.h"
#include "cli/commands/commands.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"

static const struct column end_seconds = {
    .name = "end_seconds", .heading = "to", .text_decimals = 3, .keeps_zeros = true};
static const struct column start_seconds = {
    .heading = "seconds", .text_decimals = 3, .keeps_zeros = true};
static const struct column start_bar = {.heading = "bar"};
static const struct column grid = {.name = "grid", .heading = "grid", .alignment = ALIGN_LEFT};
static const struct column qpm = {
    .name = "qpm", .heading = "qpm", .text_decimals = 2, .keeps_zeros = true};
static const struct column signature = {.name = "signature", .heading = "meter"};
static const struct column downbeat = {
    .name = "downbeat_seconds", .heading = "downbeat", .text_decimals = 3, .keeps_zeros = true};
static const struct column stated_qpm = {
    .name = "stated_qpm", .heading = "file's qpm", .text_decimals = 2, .keeps_zeros = true};
static const struct column stated_signature = {.name = "stated_signature", .heading = "meter"};
static const struct column confidence = {
    .name = "confidence", .heading = "sure", .text_decimals = 2, .keeps_zeros = true};
static const struct column sampled = {.name = "sampled"};

static void write_estimate(struct table *table, const struct column *column, bool is_known,
                           double value)
{
    if (is_known)
        table_ratio(table, column, ratio_near(value));
    else
        table_null(table, column);
}

static void write_signature(struct table *table, const struct column *column, bool is_known,
                            struct signature value)
{
    struct text name = TEXT_ON_STACK(16);

    signature_add(&name, value);
    if (is_known)
        table_word(table, column, text_string(&name));
    else
        table_null(table, column);
}

static void write_section(struct table *table, const struct song *song, const struct beats *beats,
                          const struct section *section)
{
    const struct position start = position_at_tick(&song->time, section->tick);

    if (table->format != FORMAT_TEXT)
        write_position(table, &start);
    table_integer(table, &start_bar, start.bar);
    table_ratio(table, &start_seconds, start.seconds);
    table_ratio(table, &end_seconds, song_seconds(song, section->end_tick));
    table_word(table, &grid, keeping_name(section->keeping));
    write_estimate(table, &qpm, section_has_pulse(section), section->qpm);
    write_signature(table, &signature, section->is_signature_sure, section->signature);
    write_estimate(table, &downbeat, section->is_downbeat_sure,
                   fmax(section_seconds(section, 0), 0));
    write_estimate(table, &stated_qpm, true, section->stated_qpm);
    write_signature(table, &stated_signature, true, section->stated_signature);
    write_estimate(table, &confidence, true, section_percent(section) / 100.0);
    table_boolean(table, &sampled, beats->is_partial);
    table_end_row(table);
}

static bool list_beats(const struct invocation *invocation, const struct song *song)
{
    struct beats beats;
    struct table table;

    if (!beats_find(&beats, song, (struct beat_wish){0})) {
        beats_free(&beats);
        return report_no_memory();
    }
    table_open(&table, invocation->output, chosen_format(invocation));
    if (table.format != FORMAT_TEXT)
        add_position_columns(&table, POSITION_FULL);
    table_add_columns(&table, COLUMN_LIST(&start_bar, &start_seconds, &end_seconds, &grid, &qpm,
                                          &signature, &downbeat, &stated_qpm, &stated_signature,
                                          &confidence, &sampled));
    for (size_t i = 0; i < beats.sections.count; i++)
        write_section(&table, song, &beats, &beats.sections.items[i]);
    table_close(&table);
    if (table.format == FORMAT_TEXT)
        write_beat_verdicts(invocation->output, invocation->operands.items[0], song, &beats);
    beats_free(&beats);
    return true;
}

static enum exit_status run(const struct invocation *invocation)
{
    return with_song(invocation, list_beats);
}

const struct command command_beats = {
    .name = "beats",
    .operands = "FILE",
    .least_operands = 1,
    .most_operands = 1,
    .task = TASK_JUDGE_FILE,
    .summary = "Find the tempo and the meter that the notes keep",
    .description =
        "A row is a section with one tempo and meter. Its grid is kept if the notes lie\n"
        "on the file's beats, other if they keep a steady pulse of their own, free if\n"
        "they keep none, and unknown if they are too few. All of it is an estimate, and\n"
        "what is not sure is left blank. `midiscope fix --regrid` writes what was found.",
    .example = "midiscope beats song.mid",
    .options = OPTION_LIST(FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
