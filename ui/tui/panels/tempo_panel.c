#include "base/number.h"
#include "tui/document/tempo_rows.h"
#include "tui/panels/panels.h"
#include "tui/panels/player_column.h"
#include "tui/panels/tempo_plot.h"
#include "tui/state/finding_marks.h"

enum {
    COLUMN_TEMPO = POSITION_COLUMN_COUNT,
    COLUMN_QPM,
    COLUMN_BPM,
    COLUMN_CLICKS,
    COLUMN_METER,
    COLUMN_TRACK,
    COLUMN_STATUS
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
    return tempo_row_count(app_song(app), app->shows_stored_tempo);
}

static struct tempo_row row_at(struct app *app, size_t row)
{
    return tempo_row_at(app_song(app), app->shows_stored_tempo, row);
}

static size_t playhead_row(struct app *app)
{
    return tempo_row_in_force(app_song(app), app->shows_stored_tempo,
                              tick_key(ratio_floor(app_playhead(app)->tick)));
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    if (row >= row_count(app))
        return false;
    *position = row_at(app, row).position;
    return true;
}

static const struct finding *finding_of(struct app *app, const struct tempo_row *row)
{
    const struct finding_list *list = &app->document->findings;

    return app->shows_stored_tempo ? finding_list_of_event(list, row->offset)
                                   : finding_list_in_map(list, row->tick, row->next_tick);
}

/* What a row sets stands out from what it merely carries on. */
static void draw_values(const struct sheet *sheet, const struct pen *line,
                        const struct tempo_row *row)
{
    const uint32_t us = row->us_per_quarter;
    const enum role set_role = row->status == MAP_EFFECTIVE ? ROLE_TIMING : ROLE_PLAIN;
    const enum role rate_role = row->sets_tempo || row->sets_meter ? ROLE_PLAIN : ROLE_FAINT;
    struct text meter = TEXT_ON_STACK(16);

    signature_add(&meter, row->signature);
    sheet_number(sheet, line, COLUMN_TEMPO, row->sets_tempo ? ROLE_PLAIN : ROLE_FAINT,
                 ratio_whole(us), 0);
    if (us != 0)
        sheet_number(sheet, line, COLUMN_QPM, row->sets_tempo ? set_role : ROLE_FAINT,
                     quarters_per_minute(us), RATE_DECIMALS);
    if (us != 0 && signature_is_usable(row->signature)) {
        sheet_number(sheet, line, COLUMN_BPM, rate_role, beats_per_minute(us, row->signature),
                     RATE_DECIMALS);
        sheet_number(sheet, line, COLUMN_CLICKS, rate_role, clicks_per_minute(us, row->signature),
                     RATE_DECIMALS);
    }
    sheet_text(sheet, line, COLUMN_METER, row->sets_meter ? set_role : ROLE_FAINT,
               text_string(&meter));
}

/* In force, a row may stand for any stored event of its tick. */
static bool has_breakpoint(const struct app *app, const struct tempo_row *row)
{
    const struct song *song = app_song(app);
    struct event event;

    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT && app->breakpoints.list.count > 0; kind++) {
        const struct map_event_list *stored = &song->time.stored[kind];
        const size_t passed = ARRAY_COUNT_BEFORE(stored, row->tick + 1);

        if (passed > 0 && stored->items[passed - 1].tick == row->tick &&
            song_event_at(song,
                          app->shows_stored_tempo ? row->offset : stored->items[passed - 1].offset,
                          &event) &&
            breakpoints_pick(app, &event))
            return true;
    }
    return breakpoints_lie_within(app, row->tick, row->tick + 1);
}

static void draw_row(struct app *app, const void *context, size_t index, struct pen *line)
{
    static const enum role status_roles[] = {
        [MAP_EFFECTIVE] = ROLE_FAINT,
        [MAP_REPEAT] = ROLE_NOTE,
        [MAP_OVERRIDDEN] = ROLE_WARNING,
        [MAP_INVALID] = ROLE_ERROR,
    };
    const struct tempo_frame *frame = context;
    const struct sheet *sheet = &frame->sheet;
    const struct tempo_row row = row_at(app, index);

    mark_finding(line, finding_of(app, &row));
    mark_breakpoint(line, has_breakpoint(app, &row));
    if (index == frame->playhead_row)
        pen_glyph(line, ROLE_PLAYHEAD, GLYPH_PLAYHEAD);
    sheet_position(sheet, line, ROLE_PLAIN, &row.position);
    sheet_player(sheet, line, app, app->shows_stored_tempo ? row.track : WORST_TRACK,
                 &row.position);
    draw_values(sheet, line, &row);
    sheet_number(sheet, line, COLUMN_TRACK, ROLE_PLAIN, ratio_whole(row.track + 1), 0);
    sheet_text(sheet, line, COLUMN_STATUS, status_roles[row.status], map_status_name(row.status));
}

static struct sheet make_sheet(struct app *app)
{
    const struct song *song = app_song(app);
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

    if (app->shows_stored_tempo) {
        sheet.columns[COLUMN_TRACK] =
            (struct sheet_column)NUMBER_COLUMN("trk", 3, count_digits(song->file_track_count), 0);
        sheet.columns[COLUMN_STATUS] =
            (struct sheet_column)TEXT_COLUMN("stored", ALWAYS_SHOWN, (int)strlen("overridden"), 0);
    }
    sheet_add_positions(&sheet, song, 5, 6);
    sheet_add_player(&sheet, app);
    return sheet;
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    struct tempo_frame frame = {make_sheet(app), playhead_row(app)};
    const int spare_lines = area.height - 1 - (int)MIN(row_count(app), (size_t)area.height);

    if (area.width >= PLOT_BESIDE_FROM_COLUMNS)
        tempo_plot_draw(app, rect_take_right(&area, area.width - TABLE_COLUMNS));
    else if (area.height >= PLOT_FROM_LINES)
        tempo_plot_draw(app, rect_take_bottom(&area, MAX(area.height / 2, spare_lines)));
    sheet_begin(&frame.sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &frame);
    if (row_count(app) == 0)
        draw_notice(area, "The file stores no tempo or signature; s shows what is in force.");
}

static bool row_matches(struct app *app, size_t index, const struct query *query)
{
    const struct tempo_row row = row_at(app, index);
    struct text text = TEXT_ON_STACK(256);

    text_format(&text, "%u ", row.us_per_quarter);
    if (row.us_per_quarter != 0)
        number_add_fixed(&text, quarters_per_minute(row.us_per_quarter), RATE_DECIMALS);
    text_add_char(&text, ' ');
    signature_add(&text, row.signature);
    if (app->shows_stored_tempo)
        text_format(&text, " %s", map_status_name(row.status));
    return query_is_in(query, &text);
}

static void selection_moved(struct app *app, size_t index)
{
    if (index < row_count(app)) {
        const struct tempo_row row = row_at(app, index);

        tell_finding(app, finding_of(app, &row));
    }
}

const struct panel_ops tempo_panel = {
    .title = "Tempo map",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
    .row_matches = row_matches,
    .selection_moved = selection_moved,
};
