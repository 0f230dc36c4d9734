#include "base/estimate.h"
#include "base/number.h"
#include "common/why_verdict.h"
#include "tui/drawing/plot.h"
#include "tui/panels/panels.h"
#include "tui/panels/player_column.h"
#include "tui/panels/time_axis.h"

enum {
    COLUMN_NAME,
    COLUMN_FIT,
    COLUMN_LENGTH,
    COLUMN_END_DRIFT,
    COLUMN_BARS,
    COLUMN_FIRST_OFF,
    COLUMN_CURVE
};

enum {
    LARGE_PLOT_FROM_LINES = 14,
    LABEL_COLUMNS = 14
};

static size_t row_count(struct app *app)
{
    return app->document->players ? app->document->players->row_count : 0;
}

static const struct player_report *report_at(struct app *app, size_t row)
{
    return app->document->players->rows[row].fit->report;
}

static const char *names_of(const struct player_report *report, struct text *room)
{
    combination_add_names(room, &report->rendition.combination);
    return text_string(room);
}

/* NULL unless the rows are ranked against what was seen. */
static const struct fit *ranked_fit_at(struct app *app, size_t row)
{
    const struct player_list *list = app->document->players;

    return list->diagnosis.observation_count > 0 ? list->rows[row].fit : NULL;
}

static void draw_fit(const struct fit *fit, struct pen pen)
{
    struct text miss = TEXT_ON_STACK(64);

    add_miss(&miss, fit);
    if (fit->is_by_chance)
        pen_write(&pen, ROLE_FAINT, "by chance");
    else
        pen_write(&pen, does_fit(fit) ? ROLE_PLAYED : ROLE_FAINT,
                  does_fit(fit) ? "fits" : text_string(&miss));
}

static void draw_verdict(struct app *app, struct rect *area)
{
    const struct diagnosis *diagnosis = &app->document->players->diagnosis;
    struct rect words = {area->top, area->left + SHEET_GUTTER, MAX(area->height / 5, 1),
                         area->width - SHEET_GUTTER - 1};
    struct text verdict = TEXT_ON_STACK(1024);

    text_format(&verdict, "Saw %s. ", app->seen_words);
    add_diagnosis_headline(&verdict, diagnosis);
    add_other_fits(&verdict, diagnosis);
    draw_wrapped(&words, diagnosis->certainty != CAUSE_UNKNOWN ? ROLE_STRONG : ROLE_WARNING,
                 text_string(&verdict));
    rect_take_top(area, words.top - area->top);
}

static struct spread range_between(const float *drift, size_t first, size_t last)
{
    struct spread range = EMPTY_SPREAD;

    for (size_t point = first; point <= last; point++)
        spread_add(&range, drift[point]);
    return range;
}

/* Each player has its own scale, which always takes in zero: the shape is what tells them apart. */
static struct spread scale_of(const float *drift)
{
    const struct spread whole = range_between(drift, 0, PLAYER_DRIFT_POINTS - 1);

    return (struct spread){MIN(whole.low, 0), MAX(whole.high, 0)};
}

static void draw_curve(struct app *app, const float *drift, struct rect area, enum role role)
{
    const struct spread scale = scale_of(drift);
    const double span = scale.high > scale.low ? scale.high - scale.low : 1;
    struct plot plot;

    plot_begin(&plot, &area);

    const size_t points = (size_t)plot.point_count;
    const struct time_axis axis = time_axis_of(app_song(app), area.width);

    for (size_t point = 0; point < points; point++) {
        const size_t first = point * PLAYER_DRIFT_POINTS / points;
        const struct spread within = range_between(
            drift, first, MAX(first + 1, (point + 1) * PLAYER_DRIFT_POINTS / points) - 1);

        plot_add(&plot, (within.low - scale.low) / span, (within.high - scale.low) / span);
    }
    for (int line = 0; line < area.height && area.height > 1; line++)
        draw_glyph(area, line, time_axis_column(&axis, app_playhead(app)->seconds), ROLE_PLAYHEAD,
                   GLYPH_DIVIDER);
    plot_draw(&plot, 0, role, role);
}

static void draw_row(struct app *app, const void *sheet, size_t row, struct pen *line)
{
    const struct player_report *report = report_at(app, row);
    const struct player *player = report->rendition.player;
    const bool is_faint = !report->is_wrong && player != CORRECT_PLAYER;
    const enum role role = is_faint ? ROLE_FAINT : ROLE_PLAIN;
    const enum role curve_role = row % 2 ? ROLE_PLOT : ROLE_PLOT_AHEAD; /* neighbours can touch */
    const bool miscounts =
        report->bars != player_list_report(app->document->players, CORRECT_PLAYER)->bars;
    struct pen curve = sheet_pen(sheet, line, COLUMN_CURVE);
    struct text drift = TEXT_ON_STACK(64);

    if (player == app->player)
        pen_glyph(line, ROLE_WARNING, GLYPH_DOT);
    if (ranked_fit_at(app, row))
        draw_fit(ranked_fit_at(app, row), sheet_pen(sheet, line, COLUMN_FIT));
    add_drift(&drift, report->drift_seconds);
    sheet_text(sheet, line, COLUMN_NAME, is_faint ? ROLE_FAINT : ROLE_STRONG,
               names_of(report, &TEXT_ON_STACK(128)));
    sheet_number(sheet, line, COLUMN_LENGTH, role, report->seconds, 3);
    sheet_text(sheet, line, COLUMN_END_DRIFT,
               is_noticeable(report->drift_seconds) ? ROLE_WARNING : ROLE_FAINT,
               text_string(&drift));
    sheet_number(sheet, line, COLUMN_BARS, miscounts ? ROLE_WARNING : ROLE_FAINT,
                 ratio_whole(report->bars), 0);
    if (report->first_tick != UINT64_MAX) {
        const struct position first = position_at_tick(&app_song(app)->time, report->first_tick);
        struct text bar = TEXT_ON_STACK(96);

        position_add_bar_beat(&bar, &first, 0);
        sheet_text(sheet, line, COLUMN_FIRST_OFF, role, text_string(&bar));
    }
    if (report->is_wrong)
        draw_curve(app, app->document->players->rows[row].drift,
                   (struct rect){line->row, curve.column, 1, pen_room(&curve)},
                   line->is_selected ? ROLE_SELECTED : curve_role);
    else
        pen_write(&curve, ROLE_FAINT, "plays it right");
}

static void draw_large_plot(struct app *app, size_t row, struct rect area)
{
    const float *drift = app->document->players->rows[row].drift;
    const struct spread scale = scale_of(drift);
    const bool is_in_bars = report_at(app, row)->rendition.player->errs == ERRS_IN_BARS;
    const struct rect labels = rect_take_left(&area, LABEL_COLUMNS);

    rect_take_right(&area, 1);
    for (int is_top = 0; is_top <= (scale.high > scale.low); is_top++) {
        struct pen pen = pen_on(labels, is_top ? 0 : labels.height - 1);

        pen_format(&pen, ROLE_FAINT, is_in_bars ? "%+8.2f bars" : "%+11.3f s",
                   is_top ? scale.high : scale.low);
    }
    draw_curve(app, drift, area, ROLE_PLOT);
    app_add_hotspot(app, area, time_axis_click, 0);
}

static struct sheet make_sheet(struct app *app)
{
    int name_width = 0;
    int digits = 1;
    int bar_digits = 1;

    for (size_t row = 0; row < row_count(app); row++) {
        const struct player_report *report = report_at(app, row);

        name_width = MAX(name_width, (int)strlen(names_of(report, &TEXT_ON_STACK(128))));
        digits = MAX(digits, count_digits(ratio_ceiling(report->seconds)));
        bar_digits = MAX(bar_digits, count_digits(report->bars + 1));
    }
    return (struct sheet){
        .columns = {
            [COLUMN_NAME] = TEXT_COLUMN("player", ALWAYS_SHOWN, name_width, 0),
            [COLUMN_FIT] =
                TEXT_COLUMN("misses by", ranked_fit_at(app, 0) ? ALWAYS_SHOWN : NEVER_SHOWN, 10, 0),
            [COLUMN_LENGTH] = NUMBER_COLUMN("length", 2, digits, 4),
            [COLUMN_END_DRIFT] = NUMBER_COLUMN("drift", ALWAYS_SHOWN, digits + 1, 4),
            [COLUMN_BARS] = NUMBER_COLUMN("bars", 3, bar_digits, 0),
            [COLUMN_FIRST_OFF] =
                NUMBER_COLUMN("off from", 1, bar_digits, bar_beat_tail_width(&app_song(app)->time)),
            [COLUMN_CURVE] = TEXT_COLUMN("drift over time", ALWAYS_SHOWN, 16, 1),
        }};
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    if (row_count(app) == 0) {
        draw_notice(area, analysis_awaits_players(app)
                              ? "Trying each faulty player on the song."
                              : "The players have not been tried; Enter carries on.");
        return;
    }

    const struct player_report *report = report_at(app, panel->selected);
    const struct player *player = report->rendition.player;
    struct sheet sheet = make_sheet(app);

    if (ranked_fit_at(app, 0) && area.height > 4)
        draw_verdict(app, &area);
    if (area.height >= LARGE_PLOT_FROM_LINES)
        draw_large_plot(app, panel->selected, rect_take_bottom(&area, area.height / 3));

    struct pen summary = pen_on(rect_take_bottom(&area, area.height > 3), 0);

    if (report->rendition.combination.count > 1)
        pen_format(&summary, ROLE_HEADING, "  A player with two mistakes at once.");
    else
        pen_format(&summary, ROLE_HEADING, "  A player that %s.", player->summary);
    if (player != CORRECT_PLAYER || app->player)
        pen_write_right(&summary, ROLE_FAINT,
                        player == app->player || player == CORRECT_PLAYER
                            ? " Enter hides the column "
                            : " Enter adds its column ");
    sheet_begin(&sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &sheet);
}

static void enter(struct app *app, size_t row)
{
    if (row < row_count(app))
        app_choose_player(app, report_at(app, row)->rendition.player);
    else
        analysis_want_players(app);
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    const struct player *player = report_at(app, row)->rendition.player;
    struct text text = TEXT_ON_STACK(256);

    text_format(&text, "%s %s", player->name, player->summary);
    return query_is_in(query, &text);
}

const struct panel_ops players_panel = {
    .title = "Players",
    .row_count = row_count,
    .draw = draw,
    .row_matches = row_matches,
    .enter = enter,
};
