#include "base/number.h"
#include "tui/app.h"
#include "tui/sheet.h"
#include "tui/tempo_plot.h"

enum {
    COLUMN_TEMPO = POSITION_COLUMN_COUNT,
    COLUMN_QPM,
    COLUMN_BPM,
    COLUMN_CLICKS,
    COLUMN_METER
};

enum {
    RATE_DECIMALS = 3,
    TABLE_COLUMNS = 100,
    PLOT_BESIDE_FROM_COLUMNS = 150,
    PLOT_FROM_LINES = 5
};

struct tempo_frame {
    struct sheet sheet;
    size_t playhead_row;
};

static size_t row_count(struct app *app)
{
    return song_tempo_row_count(app_song(app));
}

/* The row in force. */
static size_t playhead_row(struct app *app)
{
    const struct song *song = app_song(app);
    const uint64_t tick = tick_key(ratio_floor(app_playhead(app)->tick));

    if (tick >= song->end_tick)
        return row_count(app) - 1;
    return ARRAY_COUNT_BEFORE(&song->time.change_ticks, tick + 1) - 1;
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    *position = position_at_tick(&app_song(app)->time, song_tempo_row_tick(app_song(app), row));
    return true;
}

/* What a row changes stands out from what it merely carries on. */
static void draw_row(struct app *app, const void *context, size_t row, struct pen *line)
{
    const struct tempo_frame *frame = context;
    const struct sheet *sheet = &frame->sheet;
    struct text meter = TEXT_ON_STACK(16);
    struct position at;
    struct position before;

    row_position(app, row, &at);
    row_position(app, MAX(row, 1) - 1, &before);

    const bool is_new_tempo = row == 0 || at.us_per_quarter != before.us_per_quarter;
    const bool is_new_meter = row == 0 || !signature_same_meter(at.signature, before.signature);
    const enum role rate_role = is_new_tempo || is_new_meter ? ROLE_PLAIN : ROLE_FAINT;

    if (row == frame->playhead_row)
        pen_glyph(line, ROLE_PLAYHEAD, GLYPH_PLAYHEAD);
    signature_add(&meter, at.signature);
    sheet_position(sheet, line, ROLE_PLAIN, &at);
    sheet_number(sheet, line, COLUMN_TEMPO, is_new_tempo ? ROLE_PLAIN : ROLE_FAINT,
                 ratio_whole(at.us_per_quarter), 0);
    sheet_number(sheet, line, COLUMN_QPM, is_new_tempo ? ROLE_TIMING : ROLE_FAINT,
                 quarters_per_minute(at.us_per_quarter), RATE_DECIMALS);
    sheet_number(sheet, line, COLUMN_BPM, rate_role,
                 beats_per_minute(at.us_per_quarter, at.signature), RATE_DECIMALS);
    sheet_number(sheet, line, COLUMN_CLICKS, rate_role,
                 clicks_per_minute(at.us_per_quarter, at.signature), RATE_DECIMALS);
    sheet_text(sheet, line, COLUMN_METER, is_new_meter ? ROLE_TIMING : ROLE_FAINT,
               text_string(&meter));
}

static struct sheet make_sheet(const struct song *song)
{
    const struct meter_map *map = &song->time.meter;
    const uint32_t fastest_us = tempo_map_range(&song->time.tempo, 0, INT64_MAX).fastest_us;
    struct signature finest = DEFAULT_SIGNATURE;

    for (size_t i = 0; i < map->signatures.count; i++) {
        const struct signature signature = map->signatures.items[i].signature;

        finest.denominator_power = MAX(finest.denominator_power, signature.denominator_power);
        if (signature.clocks_per_click != 0)
            finest.clocks_per_click = MIN(finest.clocks_per_click, signature.clocks_per_click);
    }

    const int qpm_digits = count_digits(ratio_ceiling(quarters_per_minute(fastest_us)));
    const int bpm_digits = count_digits(ratio_ceiling(beats_per_minute(fastest_us, finest)));
    const int click_digits = count_digits(ratio_ceiling(clicks_per_minute(fastest_us, finest)));
    struct sheet sheet = {
        .columns = {
            [COLUMN_TEMPO] = NUMBER_COLUMN("us/quarter", 3, 8, 0),
            [COLUMN_QPM] = NUMBER_COLUMN("qpm", 1, qpm_digits, 1 + RATE_DECIMALS),
            [COLUMN_BPM] = NUMBER_COLUMN("bpm", 4, bpm_digits, 1 + RATE_DECIMALS),
            [COLUMN_CLICKS] = NUMBER_COLUMN("clicks", 7, click_digits, 1 + RATE_DECIMALS),
            [COLUMN_METER] = NUMBER_COLUMN("meter", 2, 5, 0),
        }};

    sheet_add_positions(&sheet, song, 5, 6);
    return sheet;
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    struct tempo_frame frame = {make_sheet(app_song(app)), playhead_row(app)};
    const int spare_lines = area.height - 1 - (int)MIN(row_count(app), (size_t)area.height);

    if (area.width >= PLOT_BESIDE_FROM_COLUMNS)
        tempo_plot_draw(app, rect_take_right(&area, area.width - TABLE_COLUMNS));
    else if (area.height >= PLOT_FROM_LINES)
        tempo_plot_draw(app, rect_take_bottom(&area, MAX(area.height / 2, spare_lines)));
    sheet_begin(&frame.sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &frame);
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    struct text text = TEXT_ON_STACK(256);
    struct position position;

    row_position(app, row, &position);
    text_format(&text, "%u ", position.us_per_quarter);
    number_add_fixed(&text, quarters_per_minute(position.us_per_quarter), RATE_DECIMALS);
    text_add_char(&text, ' ');
    signature_add(&text, position.signature);
    return query_is_in(query, &text);
}

const struct panel_ops tempo_panel = {
    .title = "Tempo map",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
    .row_matches = row_matches,
};
