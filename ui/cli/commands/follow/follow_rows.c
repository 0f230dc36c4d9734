#include "cli/commands/follow/follow_rows.h"

#include <inttypes.h>

#include "base/unicode.h"
#include "cli/output/position_cells.h"
#include "cli/output/report.h"
#include "cli/output/step_cells.h"
#include "describe/describe.h"

#define FIXED(column_name, column_heading, decimals)                                               \
    {                                                                                              \
        .name = (column_name), .heading = (column_heading), .text_decimals = (decimals),           \
        .keeps_zeros = true                                                                        \
    }

static const struct column message = {
    .name = "message", .heading = "message", .alignment = ALIGN_LEFT};
static const struct column running = {.name = "running"};
static const struct column received = FIXED("received", "received", 3);
static const struct column clock_column = {.name = "clock", .heading = "clock"};
static const struct column spp = {.name = "spp", .heading = "SPP"};
static const struct column bar_beat = {.heading = "bar:beat"};
static const struct column raw_qpm = FIXED("raw_qpm", "raw", 2);
static const struct column smooth_qpm = FIXED("smooth_qpm", "smooth", 2);
static const struct column file_qpm = FIXED("qpm", "file", 2);
static const struct column drift = FIXED("drift", "drift", 4);
static const struct column jitter = FIXED("jitter_ms", "jitter", 3);
static const struct column timecode = {
    .name = "timecode", .heading = "timecode", .alignment = ALIGN_LEFT};
static const struct column lost = {.name = "lost"};
static const struct column doubled = {.name = "doubled"};
static const struct column faults = {.name = "faults"};

static const char *message_name(uint8_t status)
{
    switch (status) {
    case STATUS_START:
        return "start";
    case STATUS_STOP:
        return "stop";
    case STATUS_CONTINUE:
        return "continue";
    case STATUS_CLOCK:
        return "clock";
    case STATUS_SONG_POSITION:
        return "song_position";
    default:
        return "timecode";
    }
}

/* Rows leave one at a time, so text cannot learn its widths from them. */
static void make_room(struct table *table)
{
    table_word(table, &message, message_name(STATUS_SONG_POSITION));
    table_word(table, &received, "000.000");
    table_word(table, &clock_column, "00000");
    table_word(table, &spp, "0000");
    table_word(table, &bar_beat, "000:00:000");
    table_word(table, &raw_qpm, "0000.00");
    table_word(table, &smooth_qpm, "000.00");
    table_word(table, &file_qpm, "000.00");
    table_word(table, &drift, "-00.0000");
    table_word(table, &jitter, "00.000");
    table_end_sample_row(table);
}

static void add_columns(struct table *table, const struct song *song)
{
    const bool has_song = song != NULL;
    const bool is_text = table->format == FORMAT_TEXT;

    table_add_columns(table, COLUMN_LIST(&message, &running));
    if (!has_song)
        table_add_columns(table, COLUMN_LIST(&received, &clock_column, &spp));
    else if (is_text)
        table_add_columns(table, COLUMN_LIST(&clock_column, &bar_beat));
    else
        table_add_columns(table, COLUMN_LIST(&received));
    if (has_song && !is_text)
        add_position_columns(table, POSITION_FULL);
    table_add_columns(table, COLUMN_LIST(&raw_qpm, &smooth_qpm));
    table_add_columns(table, has_song ? COLUMN_LIST(&file_qpm, &drift)
                                      : COLUMN_LIST(&jitter, &timecode, &lost, &doubled));
    table_add_columns(table, COLUMN_LIST(&faults));
    if (is_text)
        make_room(table);
    else if (has_song)
        add_played_columns(table, song);
}

bool follow_rows_open(struct follow_rows *rows, struct output *output, enum table_format format,
                      const struct follower *follower, bool is_untimed)
{
    *rows = (struct follow_rows){.follower = follower,
                                 .song = follower->stepper ? follower->stepper->song : NULL,
                                 .is_untimed = is_untimed};
    if (rows->song && !cursor_open(&rows->cursor, rows->song))
        return false;
    table_open(&rows->table, output, format);
    add_columns(&rows->table, rows->song);
    table_flush(&rows->table);
    return true;
}

void follow_rows_close(struct follow_rows *rows)
{
    table_close(&rows->table);
    if (rows->song)
        cursor_close(&rows->cursor);
}

static void write_song_position(struct table *table, const struct position *position)
{
    struct text place = TEXT_ON_STACK(96);

    if (table->format != FORMAT_TEXT) {
        write_position(table, position);
        return;
    }
    position_add_bar_beat(&place, position, 3);
    table_ratio(table, &clock_column, position_clock(position));
    table_word(table, &bar_beat, text_string(&place));
}

static void write_estimate(struct table *table, const struct column *column, double period_ns)
{
    if (period_ns > 0)
        table_ratio(table, column, clock_period_qpm(period_ns));
    else
        table_null(table, column);
}

static void write_comparison(struct follow_rows *rows)
{
    const struct follower *follower = rows->follower;

    table_ratio(&rows->table, &file_qpm,
                quarters_per_minute(follower_position(follower)->us_per_quarter));
    if (follower->has_drift && !rows->is_untimed)
        table_ratio(&rows->table, &drift, follower->drift_seconds);
    else
        table_null(&rows->table, &drift);
}

static void write_measures(struct table *table, const struct clock_meter *meter)
{
    struct text time = TEXT_ON_STACK(32);

    if (meter->log.reading.loop.jitter.count > 0)
        table_ratio(table, &jitter, clock_meter_jitter_ms(meter));
    else
        table_null(table, &jitter);
    timecode_add(&time, meter->timecode.time);
    if (meter->timecode.has_time)
        table_word(table, &timecode, text_string(&time));
    else
        table_null(table, &timecode);
    table_integer(table, &lost, meter->fault_counts[FAULT_LOST_CLOCK]);
    table_integer(table, &doubled, meter->fault_counts[FAULT_DOUBLED_CLOCK]);
}

static bool is_new(const struct follow_rows *rows, enum wire_fault fault)
{
    return rows->follower->meter.fault_counts[fault] > rows->shown_faults[fault];
}

static void write_fault_codes(struct follow_rows *rows)
{
    struct table *table = &rows->table;
    const bool is_json = table->format == FORMAT_JSON;
    struct text codes = TEXT_ON_STACK(256);

    if (is_json)
        table_begin_list(table, &faults);
    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++) {
        if (is_new(rows, fault) && is_json)
            table_word(table, NULL, wire_faults[fault].code);
        else if (is_new(rows, fault))
            text_format(&codes, "%s%s", codes.length > 0 ? " " : "", wire_faults[fault].code);
    }
    if (is_json)
        table_end_list(table);
    else
        table_word(table, &faults, text_string(&codes));
}

static void add_fault_news(struct text *line, enum wire_fault fault, uint64_t told, uint64_t count)
{
    if (count < told) {
        text_format(line, "note: %" PRIu64 " withdrawn, as later clocks explain %s", told - count,
                    told - count == 1 ? "it" : "them");
        return;
    }
    text_format(line, "warning: %s", wire_faults[fault].meaning);
    if (count - told > 1)
        text_format(line, ", %" PRIu64 " times", count - told);
}

void follow_rows_tell_faults(struct follow_rows *rows)
{
    struct output *output = rows->table.output;

    for (enum wire_fault fault = 0; fault < FAULT_COUNT; fault++) {
        const uint64_t count = rows->follower->meter.fault_counts[fault];
        struct text line = TEXT_ON_STACK(256);

        if (count == rows->told_faults[fault])
            continue;
        add_fault_news(&line, fault, rows->told_faults[fault], count);
        text_format(&line, " [%s]", wire_faults[fault].code);
        rows->told_faults[fault] = count;
        if (rows->table.format != FORMAT_TEXT) {
            report("%s", text_string(&line));
            continue;
        }
        output_styled(output, STYLE_WARNING, text_string(&line));
        output_end_line(output);
    }
}

/* Beside the tempos there is no room for an event at 80 columns, so text puts it underneath. */
static void write_event_lines(struct follow_rows *rows, uint64_t end_tick)
{
    struct output *output = rows->table.output;
    struct text line = {0};
    struct event event;

    while (cursor_next_before(&rows->cursor, end_tick, &event)) {
        text_clear(&line);
        text_format(&line, "    tick %" PRIu64 "  trk %u  ", event.tick, event.track + 1U);
        if (event_is_channel(&event))
            text_format(&line, "ch %u  ", event_channel(&event) + 1U);
        describe_event(&line, rows->song, &event);
        unicode_add_visible(&output->text, line.bytes, line.length);
        output_end_line(output);
    }
    text_free(&line);
}

static void write_event_cells(struct follow_rows *rows, uint64_t end_tick)
{
    struct played_cells played = played_begin(&rows->table, rows->song);
    struct event event;

    while (cursor_next_before(&rows->cursor, end_tick, &event))
        played_add(&played, &event);
    played_end(&played);
}

/* A row shows all that the follower may now play, and any that it ran free through before. */
static void end_song_row(struct follow_rows *rows, uint8_t status, uint64_t old_reach_tick)
{
    const bool is_jump = status == STATUS_START || status == STATUS_SONG_POSITION;
    const uint64_t reach_tick = position_next_tick(&rows->follower->reach);
    const uint64_t end_tick = is_jump ? old_reach_tick : reach_tick;

    if (rows->table.format != FORMAT_TEXT)
        write_event_cells(rows, end_tick);
    table_end_row(&rows->table);
    write_event_lines(rows, end_tick);
    if (is_jump)
        cursor_seek_tick(&rows->cursor, reach_tick);
}

void follow_rows_write(struct follow_rows *rows, uint8_t status, int64_t at_ns, uint64_t reach_tick)
{
    const struct clock_meter *meter = &rows->follower->meter;
    struct table *table = &rows->table;

    if (rows->row_count++ == 0)
        rows->first_ns = at_ns;
    table->style = status == STATUS_CLOCK ? STYLE_PLAIN : STYLE_TIMING;
    table_word(table, &message, message_name(status));
    table_boolean(table, &running, meter->is_running);
    table_ratio(table, &received, ratio_of(at_ns - rows->first_ns, NANOSECONDS_PER_SECOND));
    if (rows->song) {
        write_song_position(table, follower_position(rows->follower));
    } else {
        table_integer(table, &clock_column, meter->position);
        table_integer(table, &spp, meter->position / CLOCKS_PER_SONG_POSITION);
    }
    write_estimate(table, &raw_qpm, clock_meter_period_ns(meter, ESTIMATE_RAW));
    write_estimate(table, &smooth_qpm, clock_meter_period_ns(meter, ESTIMATE_SMOOTH));
    if (rows->song)
        write_comparison(rows);
    else
        write_measures(table, meter);
    write_fault_codes(rows);
    memcpy(rows->shown_faults, meter->fault_counts, sizeof rows->shown_faults);
    if (rows->song)
        end_song_row(rows, status, reach_tick);
    else
        table_end_row(table);
    follow_rows_tell_faults(rows);
}
