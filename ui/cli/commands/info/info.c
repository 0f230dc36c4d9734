#include "cli/arguments/song_options.h"
#include "cli/commands/commands.h"
#include "cli/commands/info/summary.h"
#include "describe/describe.h"
#include "score/score.h"
#include "timeline/source.h"

#define SECONDS_COLUMN(field, title)                                                               \
    {                                                                                              \
        .name = (field), .heading = (title), .text_decimals = TIME_DECIMALS, .keeps_zeros = true   \
    }

static const struct column file = {.name = "file"};
static const struct column container = {.name = "container"};
static const struct column format = {.name = "format"};
static const struct column division = {.name = "division"};
static const struct column smpte = {.name = "smpte"};
static const struct column fps = {.name = "fps"};
static const struct column ticks_per_frame = {.name = "ticks_per_frame"};
static const struct column sequences = {.name = "sequences"};
static const struct column track_count = {.name = "track_count"};
static const struct column events = {.name = "events", .heading = "events"};
static const struct column notes = {.name = "notes", .heading = "notes"};
static const struct column ticks = {.name = "ticks"};
static const struct column seconds = SECONDS_COLUMN("seconds", NULL);
static const struct column first_note_seconds = SECONDS_COLUMN("first_note_seconds", NULL);
static const struct column last_note_seconds = SECONDS_COLUMN("last_note_seconds", NULL);
static const struct column bars = {.name = "bars"};
static const struct column encoding = {.name = "encoding"};
static const struct column shift_ticks = {.name = "shift_ticks"};
static const struct column quarters_per_beat = {.name = "quarters_per_beat"};
static const struct column tempo_corrections = {.name = "tempo_corrections"};
static const struct column tracks = {.name = "tracks"};

static const struct column track_number = {.name = "track", .heading = "track"};
static const struct column start_seconds = SECONDS_COLUMN("start_seconds", "first note");
static const struct column end_seconds = SECONDS_COLUMN("end_seconds", "last ends");
static const struct column length_seconds = SECONDS_COLUMN("length_seconds", "length");
static const struct column channels = {
    .name = "channels", .heading = "ch", .alignment = ALIGN_LEFT};
static const struct column port = {.name = "port", .heading = "port"};
static const struct column name = {.name = "name", .heading = "name", .alignment = ALIGN_LEFT};

static const struct column loop = {.name = "loop"};

#define LOOP_FIELD(field)                                                                          \
    {                                                                                              \
        {.name = (field)},                                                                         \
        {                                                                                          \
            .name = "loop_" field                                                                  \
        }                                                                                          \
    }

/* CSV has no nesting, so there each has a longer name. */
static const struct {
    struct column nested;
    struct column flat;
} loop_fields[] = {
    LOOP_FIELD("start_seconds"), LOOP_FIELD("end_seconds"),  LOOP_FIELD("start_tick"),
    LOOP_FIELD("end_tick"),      LOOP_FIELD("start_sample"), LOOP_FIELD("end_sample"),
    LOOP_FIELD("convention"),
};

static void write_if_known(struct table *table, const struct column *column, bool is_known,
                           struct ratio value)
{
    if (is_known)
        table_ratio(table, column, value);
    else
        table_null(table, column);
}

static void write_channels(struct table *table, uint16_t used)
{
    struct text list = TEXT_ON_STACK(64);

    if (table->format == FORMAT_TEXT) {
        describe_channels(&list, used);
        table_text(table, &channels, &list);
        return;
    }
    table_begin_list(table, &channels);
    for (int channel = 0; channel < MIDI_CHANNELS; channel++) {
        if (used >> channel & 1)
            table_integer(table, NULL, channel + 1);
    }
    table_end_list(table);
}

static void write_track(struct table *table, const struct song *song, const struct track *track)
{
    const bool has_notes = track->note_count > 0;
    const struct ratio start = song_seconds(song, track->first_note_tick);
    const struct ratio end = song_seconds(song, track->last_note_end_tick);
    struct text words = {0};

    table_integer(table, &track_number, track->index + 1);
    table_integer(table, &events, track->event_count);
    table_integer(table, &notes, track->note_count);
    write_if_known(table, &start_seconds, has_notes, start);
    write_if_known(table, &end_seconds, has_notes, end);
    write_if_known(table, &length_seconds, has_notes, ratio_subtract(end, start));
    table_integer(table, &port, track->port);
    write_channels(table, track->channels);
    song_add_track_name(&words, song, track);
    if (track->name_offset != 0 || table->format == FORMAT_TEXT)
        table_text(table, &name, &words);
    else
        table_null(table, &name);
    text_free(&words);
}

static void write_division(struct table *table, struct division stated)
{
    const bool is_nested = table->format == FORMAT_JSON;

    write_if_known(table, &division, !stated.is_smpte, ratio_whole(stated.ticks_per_quarter));
    if (!stated.is_smpte) {
        table_null(table, &smpte);
        return;
    }

    /* By its usual name, 29.97, as --fps takes it. */
    const int128 hundredths =
        ratio_round(ratio_times(frame_rate_per_second(stated.frame_rate), 100));

    if (is_nested)
        table_begin_object(table, &smpte);
    table_ratio(table, &fps, ratio_of(hundredths, 100));
    table_integer(table, &ticks_per_frame, stated.ticks_per_frame);
    if (is_nested)
        table_end_object(table);
}

/* How the ticks and quarters stand to the score's own time. */
static void write_rendering(struct table *table, const struct score *score)
{
    if (score->format == SCORE_NMF) {
        table_integer(table, &shift_ticks, -score->nmf.first_tick);
    } else {
        table_integer(table, &quarters_per_beat, score->ratioscore.quarters_per_beat);
        table_integer(table, &tempo_corrections, score->ratioscore.tempo_corrections);
    }
}

static void write_loop(struct table *table, const struct song *song)
{
    const bool is_nested = table->format == FORMAT_JSON;
    const struct position start = position_at_tick(&song->time, song->loop.start_tick);
    const struct position end = position_at_tick(&song->time, song->loop.end_tick);
    const struct ratio numbers[COUNT_OF(loop_fields) - 1] = {
        start.seconds,
        end.seconds,
        start.tick,
        end.tick,
        ratio_whole(position_sample(&song->time, &start)),
        ratio_whole(position_sample(&song->time, &end)),
    };

    if (song->loop.convention == LOOP_NONE) {
        table_null(table, &loop);
        return;
    }
    if (is_nested)
        table_begin_object(table, &loop);
    for (size_t i = 0; i < COUNT_OF(loop_fields); i++) {
        const struct column *column = is_nested ? &loop_fields[i].nested : &loop_fields[i].flat;

        if (i < COUNT_OF(numbers))
            table_ratio(table, column, numbers[i]);
        else
            table_word(table, column, loop_convention_names[song->loop.convention]);
    }
    if (is_nested)
        table_end_object(table);
}

static void write_container(struct table *table, const struct song *song)
{
    struct text words = TEXT_ON_STACK(64);

    song_add_container_name(&words, song);
    table_word(table, &container, text_string(&words));
}

static void write_file_row(struct table *table, const char *path, const struct song *song)
{
    const bool has_notes = song->note_count > 0;

    table_string(table, &file, path);
    write_container(table, song);
    table_integer(table, &format, song->layout.format);
    write_division(table, song->time.tempo.division);
    table_integer(table, &sequences, song->layout.format == 2 ? song->file_track_count : 1);
    table_integer(table, &track_count, song->track_count);
    table_integer(table, &events, song->event_count);
    table_integer(table, &notes, song->note_count);
    table_integer(table, &ticks, song->end_tick);
    table_ratio(table, &seconds, song_seconds(song, song->end_tick));
    write_if_known(table, &first_note_seconds, has_notes,
                   song_seconds(song, song->first_note_tick));
    write_if_known(table, &last_note_seconds, has_notes,
                   song_seconds(song, song->last_note_end_tick));
    table_integer(table, &bars, song_bar_count(song));
    table_string(table, &encoding, encoding_name(song_source_encoding(song)));
    if (song_is_score(song))
        write_rendering(table, song->score);
    write_loop(table, song);
    if (table->format == FORMAT_JSON) {
        table_begin_list(table, &tracks);
        for (size_t i = 0; i < song->track_count; i++) {
            table_begin_object(table, NULL);
            write_track(table, song, &song->tracks[i]);
            table_end_object(table);
        }
        table_end_list(table);
    }
    table_end_row(table);
}

static void write_page(struct output *output, const char *path, const struct song *song)
{
    struct table table;

    write_summary(output, path, song);
    if (song->track_count == 0)
        return;
    output_end_line(output);
    table_open(&table, output, FORMAT_TEXT);
    table_add_columns(&table, COLUMN_LIST(&track_number, &events, &notes, &start_seconds,
                                          &end_seconds, &length_seconds));
    if (song_names_ports(song))
        table_add_columns(&table, COLUMN_LIST(&port));
    table_add_columns(&table, COLUMN_LIST(&channels, &name));
    for (size_t i = 0; i < song->track_count; i++) {
        write_track(&table, song, &song->tracks[i]);
        table_end_row(&table);
    }
    table_close(&table);
}

static enum exit_status run(const struct invocation *invocation)
{
    struct song_options options;
    struct table table;
    size_t shown = 0;

    if (!read_song_options(invocation, &options))
        return EXIT_TROUBLE;
    table_open(&table, invocation->output, chosen_format(invocation));
    table_add_columns(&table,
                      COLUMN_LIST(&file, &container, &format, &division, &fps, &ticks_per_frame,
                                  &sequences, &track_count, &events, &notes, &ticks, &seconds,
                                  &first_note_seconds, &last_note_seconds, &bars, &encoding,
                                  &shift_ticks, &quarters_per_beat, &tempo_corrections));
    for (size_t i = 0; i < COUNT_OF(loop_fields); i++)
        table_add_columns(&table, COLUMN_LIST(&loop_fields[i].flat));
    for (size_t i = 0; i < invocation->operands.count && output_is_open(table.output); i++) {
        const char *path = invocation->operands.items[i];
        struct song song;

        if (!open_song(invocation, path, &song))
            continue;
        if (shown++ > 0 && table.format == FORMAT_TEXT)
            output_end_line(table.output);
        output_flush(table.output);
        warn_of_damage(path, &song);
        if (table.format == FORMAT_TEXT)
            write_page(table.output, path, &song);
        else
            write_file_row(&table, path, &song);
        song_close(&song);
    }

    /* Text has a page for each file, and leaves this table unused. */
    if (table.format != FORMAT_TEXT)
        table_close(&table);
    return shown == invocation->operands.count ? EXIT_DONE : EXIT_TROUBLE;
}

const struct command command_info = {
    .name = "info",
    .operands = "FILE...",
    .least_operands = 1,
    .most_operands = SIZE_MAX,
    .task = TASK_READ,
    .summary = "Summarise files: format, length, tempo and tracks",
    .description =
        "Shows each file's format, division, length, tempo and meter, and for each track\n"
        "when its notes start and end, in seconds.",
    .example = "midiscope info *.mid --csv",
    .options = OPTION_LIST(FORMAT_OPTIONS, SONG_OPTIONS),
    .run = run,
};
