#include "common/edit_options.h"
#include "repair/cures.h"
#include "timeline/source.h"
#include "tui/drawing/sheet.h"
#include "tui/panels/panels.h"
#include "tui/state/finding_marks.h"

enum {
    COLUMN_LEVEL,
    COLUMN_CODE,
    COLUMN_LINE,
    COLUMN_BAR,
    COLUMN_TIME,
    COLUMN_TRACK,
    COLUMN_OFFSET,
    COLUMN_MESSAGE
};

enum {
    LONGEST_MESSAGE = 1024,
    SHOWN_BYTES = 12,
    LEAST_DETAIL_LINES = 3,
    MOST_DETAIL_LINES = 7
};

static size_t row_count(struct app *app)
{
    return app->document->findings.rows.count;
}

static struct finding_row row_at(struct app *app, size_t row)
{
    return app->document->findings.rows.items[row];
}

static void draw_place(const struct song *song, const struct sheet *sheet, const struct pen *line,
                       const struct finding *finding)
{
    if (finding->line != 0) {
        struct text place = TEXT_ON_STACK(32);

        text_format(&place, "%u:%u", finding->line, finding->column);
        sheet_text(sheet, line, COLUMN_LINE, ROLE_PLAIN, text_string(&place));
    }
    if (finding->has_tick) {
        const struct position position = position_at_tick(&song->time, finding->tick);
        struct text bar = TEXT_ON_STACK(96);

        position_add_bar_beat(&bar, &position, 0);
        sheet_text(sheet, line, COLUMN_BAR, ROLE_PLAIN, text_string(&bar));
        sheet_number(sheet, line, COLUMN_TIME, ROLE_PLAIN, position.seconds, 3);
    }
    if (finding->track_number != 0)
        sheet_number(sheet, line, COLUMN_TRACK, ROLE_PLAIN, ratio_whole(finding->track_number), 0);
    if (finding->has_offset)
        sheet_number(sheet, line, COLUMN_OFFSET, ROLE_FAINT, ratio_whole(finding->offset), 0);
}

static void draw_row(struct app *app, const void *sheet, size_t row, struct pen *line)
{
    const struct finding *finding = row_at(app, row).finding;
    const enum severity severity = finding_severity(finding);
    struct text message = TEXT_ON_STACK(LONGEST_MESSAGE);

    if (row_at(app, row).folded_count > 0) {
        struct pen pen = sheet_pen(sheet, line, COLUMN_CODE);

        pen.end = line->end;
        pen_format(&pen, ROLE_FAINT, "and %u more; Enter lists %s", row_at(app, row).folded_count,
                   app->document->findings.checker.counts[finding->code] > FINDINGS_KEPT_PER_CODE
                       ? "the earliest"
                       : "them");
        return;
    }
    mark_breakpoint(line, finding->has_tick &&
                              breakpoints_lie_within(app, finding->tick, finding->tick + 1));
    finding_add_message(&message, app_song(app), finding);
    sheet_text(sheet, line, COLUMN_LEVEL, role_of_severity(severity), severity_name(severity));
    sheet_text(sheet, line, COLUMN_CODE, ROLE_STRONG, finding_kinds[finding->code].name);
    draw_place(app_song(app), sheet, line, finding);
    sheet_text(sheet, line, COLUMN_MESSAGE, ROLE_PLAIN, text_string(&message));
}

static void draw_details(const struct song *song, const struct finding *finding, struct rect area)
{
    struct text message = TEXT_ON_STACK(LONGEST_MESSAGE);
    struct text repair = TEXT_ON_STACK(LONGEST_MESSAGE);
    struct text bytes = TEXT_ON_STACK(64);
    struct edit_list edits = {0};

    finding_add_message(&message, song, finding);
    finding_add_repair(&repair, finding->code);
    if (cure_add(&edits, song, finding)) {
        text_add(&repair, " Here x does: fix");
        edit_list_add_words(&repair, &edits);
    }
    edit_list_free(&edits);
    rect_take_left(&area, SHEET_GUTTER);
    rect_take_top(&area, area.height > LEAST_DETAIL_LINES + 1);
    draw_wrapped(&area, role_of_severity(finding_severity(finding)), text_string(&message));
    draw_wrapped(&area, ROLE_PLAIN, text_string(&repair));
    if (finding->has_offset && finding->size > 0) {
        struct pen pen = pen_on(area, 0);

        text_add_hex_start(&bytes, song_source(song)->bytes + finding->offset, finding->size,
                           SHOWN_BYTES);
        pen_format(&pen, ROLE_FAINT, "byte %u: %s", finding->offset, text_string(&bytes));
    }
}

static struct sheet make_sheet(struct app *app)
{
    const struct song *song = app_song(app);
    const struct position end = song_end(song);
    int code_width = 0;
    uint32_t last_line = 0;

    for (size_t row = 0; row < row_count(app); row++) {
        const struct finding *finding = row_at(app, row).finding;

        code_width = MAX(code_width, (int)strlen(finding_kinds[finding->code].name));
        last_line = MAX(last_line, finding->line);
    }
    return (struct sheet){
        .columns =
            {
                [COLUMN_LEVEL] = TEXT_COLUMN("level", ALWAYS_SHOWN, (int)strlen("warning"), 0),
                [COLUMN_CODE] = TEXT_COLUMN("code", ALWAYS_SHOWN, code_width, 0),
                [COLUMN_LINE] = NUMBER_COLUMN("line", last_line > 0 ? ALWAYS_SHOWN : NEVER_SHOWN,
                                              count_digits(last_line), 4),
                [COLUMN_BAR] = NUMBER_COLUMN("bar:beat", ALWAYS_SHOWN, count_digits(end.bar),
                                             bar_beat_tail_width(&song->time)),
                [COLUMN_TIME] =
                    NUMBER_COLUMN("seconds", 2, count_digits(ratio_ceiling(end.seconds)), 4),
                [COLUMN_TRACK] = NUMBER_COLUMN("trk", 3, count_digits(song->file_track_count), 0),
                [COLUMN_OFFSET] =
                    NUMBER_COLUMN("offset", 4, count_digits(song_source(song)->size), 0),
                [COLUMN_MESSAGE] = TEXT_COLUMN("what", 1, 12, 1),
            },
        .extras_from = 4,
        .room_before_extras = 40,
    };
}

static const char *why_empty(const struct app *app)
{
    if (finding_list_is_checked(&app->document->findings))
        return "Nothing is wrong with this file. If it plays wrongly, see Players.";
    return app->analysis.is_check_stopped ? "Not checked; Enter carries on." : "Checking the file.";
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    if (row_count(app) == 0) {
        draw_notice(area, why_empty(app));
        return;
    }

    struct sheet sheet = make_sheet(app);
    const int spare_lines = area.height - 1 - (int)row_count(app);
    const int lines = CLAMP(area.height / 3, LEAST_DETAIL_LINES, MOST_DETAIL_LINES);

    if (area.height > LEAST_DETAIL_LINES + 1)
        draw_details(app_song(app), row_at(app, panel->selected).finding,
                     rect_take_bottom(&area, MAX(lines, spare_lines)));
    sheet_begin(&sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &sheet);
}

/* To the event in the timeline, or to the bytes where it is about no event. */
static void go_to(struct app *app, const struct finding *finding)
{
    const struct song *song = app_song(app);
    const uint32_t offset = finding->offset - (finding->size == 0 && finding->offset > 0);
    struct event event;

    if (finding->has_tick) {
        const struct position position = position_at_tick(&song->time, finding->tick);

        motion_jump(app, &position);
    }
    if (finding->has_offset) {
        app->panels[PANEL_BYTES].wants_centring = true;
        panel_select(app, &app->panels[PANEL_BYTES], offset);
    }

    const bool is_in_timeline =
        finding->has_tick &&
        (!finding->has_offset || (finding->size > 0 && song_event_at_source(song, offset, &event) &&
                                  filter_passes(&app->document->events.filter, &event)));

    if (finding->has_tick || finding->has_offset)
        app_show_view(app, is_in_timeline ? PANEL_TIMELINE : PANEL_BYTES);
    tell_finding(app, finding);
}

static void enter(struct app *app, size_t row)
{
    if (row >= row_count(app))
        app->analysis.is_check_stopped = false;
    else if (row_at(app, row).folded_count > 0)
        finding_list_unfold(&app->document->findings, row_at(app, row).finding->code);
    else
        go_to(app, row_at(app, row).finding);
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    if (row >= row_count(app) || !row_at(app, row).finding->has_tick)
        return false;
    *position = position_at_tick(&app_song(app)->time, row_at(app, row).finding->tick);
    return true;
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    const struct finding *finding = row_at(app, row).finding;
    struct text text = TEXT_ON_STACK(LONGEST_MESSAGE);

    text_format(&text, "%s %s ", severity_name(finding_severity(finding)),
                finding_kinds[finding->code].name);
    finding_add_message(&text, app_song(app), finding);
    return query_is_in(query, &text);
}

const struct panel_ops findings_panel = {
    .title = "Findings",
    .row_count = row_count,
    .draw = draw,
    .row_position = row_position,
    .row_matches = row_matches,
    .enter = enter,
};
