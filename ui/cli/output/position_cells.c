#include "cli/output/position_cells.h"

const struct column column_tick = {
    .name = "tick", .heading = "tick", .text_decimals = TIME_DECIMALS};
const struct column column_seconds = {
    .name = "seconds", .heading = "seconds", .text_decimals = TIME_DECIMALS, .keeps_zeros = true};
const struct column column_track = {.name = "track", .heading = "trk"};
const struct column column_channel = {.name = "channel", .heading = "ch"};
const struct column column_type = {.name = "type"};
const struct column column_offset = {.name = "offset"};

static const struct column clock = {.name = "clock", .heading = "clock", .text_decimals = 3};
static const struct column spp = {.name = "spp", .heading = "SPP"};
static const struct column quarter = {
    .name = "quarter", .heading = "quarter", .text_decimals = 3, .keeps_zeros = true};
static const struct column bar = {.name = "bar"};
static const struct column beat = {.name = "beat"};
static const struct column beat_tick = {.name = "beat_tick"};
static const struct column bar_beat = {.heading = "bar:beat"};

static const struct column tempo = {.name = "tempo", .heading = "us/quarter"};
static const struct column qpm = {
    .name = "qpm", .heading = "qpm", .text_decimals = 3, .keeps_zeros = true};
static const struct column bpm = {
    .name = "bpm", .heading = "bpm", .text_decimals = 3, .keeps_zeros = true};
static const struct column clicks = {
    .name = "clicks_per_minute", .heading = "clicks", .text_decimals = 3, .keeps_zeros = true};
static const struct column meter = {.name = "signature", .heading = "meter"};

void add_position_columns(struct table *table, enum position_detail detail)
{
    table_add_columns(table, COLUMN_LIST(&column_tick, &clock));
    if (detail == POSITION_FULL || table->format != FORMAT_TEXT)
        table_add_columns(table, COLUMN_LIST(&spp, &quarter));
    table_add_columns(table, COLUMN_LIST(&bar, &beat, &beat_tick, &bar_beat, &column_seconds));
}

void write_position(struct table *table, const struct position *position)
{
    table_ratio(table, &column_tick, position->tick);
    table_ratio(table, &clock, position_clock(position));
    table_integer(table, &spp, position_spp(position));
    table_ratio(table, &quarter, position->quarter);
    table_integer(table, &bar, position->bar);
    table_integer(table, &beat, position->beat);
    table_ratio(table, &beat_tick, position->beat_tick);
    if (table_shows(table, &bar_beat)) {
        struct text text = TEXT_ON_STACK(96);

        position_add_bar_beat(&text, position, 3);
        table_word(table, &bar_beat, text_string(&text));
    }
    table_ratio(table, &column_seconds, position->seconds);
}

void make_room_for_position(struct table *table, const struct position *last)
{
    if (table->format == FORMAT_TEXT) {
        write_position(table, last);
        table_end_sample_row(table);
    }
}

void add_tempo_columns(struct table *table)
{
    table_add_columns(table, COLUMN_LIST(&tempo, &qpm, &bpm, &clicks, &meter));
}

void write_tempo(struct table *table, uint32_t us_per_quarter, struct signature signature)
{
    struct text name = TEXT_ON_STACK(16);

    table_integer(table, &tempo, us_per_quarter);
    if (us_per_quarter != 0)
        table_ratio(table, &qpm, quarters_per_minute(us_per_quarter));
    else
        table_null(table, &qpm);
    if (us_per_quarter != 0 && signature_is_usable(signature)) {
        table_ratio(table, &bpm, beats_per_minute(us_per_quarter, signature));
        table_ratio(table, &clicks, clicks_per_minute(us_per_quarter, signature));
    } else {
        table_null(table, &bpm);
        table_null(table, &clicks);
    }
    signature_add(&name, signature);
    table_word(table, &meter, text_string(&name));
}
