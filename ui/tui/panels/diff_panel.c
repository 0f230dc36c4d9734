#include "base/number.h"
#include "common/phrases.h"
#include "describe/describe.h"
#include "tui/drawing/plot.h"
#include "tui/drawing/sheet.h"
#include "tui/panels/panels.h"
#include "tui/panels/time_axis.h"
#include "tui/state/finding_marks.h"

enum {
    COLUMN_BAR,
    COLUMN_IN_A,
    COLUMN_IN_B,
    COLUMN_TRACK,
    COLUMN_KEY,
    COLUMN_WHAT
};

enum {
    LABEL_COLUMNS = 12,
    LEAST_PLOT_LINES = 2,
    MOST_PLOT_LINES = 12
};

/* A row's time is an estimate of the tick that the playhead is put on. */
#define SAME_MOMENT_SECONDS 1e-7

static size_t row_count(struct app *app)
{
    return app->other.comparison ? app->other.comparison->rows.count : 0;
}

static size_t playhead_row(struct app *app)
{
    const double seconds = ratio_approximate(app_playhead(app)->seconds) - SAME_MOMENT_SECONDS;

    return app->other.comparison ? comparison_rows_before(app->other.comparison, seconds) : 0;
}

static const struct note *note_in_a(struct app *app, size_t row)
{
    const struct comparison *comparison = app->other.comparison;

    return row < row_count(app) && comparison->rows.items[row].a != NO_NOTE
               ? &comparison->diff.a.notes[comparison->rows.items[row].a]
               : NULL;
}

static struct ratio seconds_in_b(const struct diff *diff, const struct differing_note *row)
{
    return diff_is_of_songs(diff) ? note_list_seconds(&diff->b, diff->b.notes[row->b].tick)
                                  : ratio_near(diff->b.spans[row->b].start);
}

static bool row_position(struct app *app, size_t row, struct position *position)
{
    const struct comparison *comparison = app->other.comparison;
    const struct time_map *time = &app_song(app)->time;

    if (row >= row_count(app))
        return false;
    *position =
        note_in_a(app, row)
            ? position_at_tick(time, note_in_a(app, row)->tick)
            : position_at_seconds(
                  time, ratio_max(seconds_in_b(&comparison->diff, &comparison->rows.items[row]),
                                  ratio_whole(0)));
    return true;
}

static bool row_track(struct app *app, size_t row, uint16_t *track)
{
    if (!note_in_a(app, row))
        return false;
    *track = note_in_a(app, row)->track;
    return true;
}

static void add_key(struct text *out, const struct diff *diff, const struct differing_note *row)
{
    const struct note *note = row->a != NO_NOTE ? &diff->a.notes[row->a] : &diff->b.notes[row->b];

    if (row->a != NO_NOTE || diff->b.key_mask != 0)
        describe_key(out, note->channel, note->key);
}

static void add_fault(struct text *out, const struct diff *diff, const struct differing_note *row)
{
    if (row->fault == FAULT_ONLY_IN_A || row->fault == FAULT_ONLY_IN_B) {
        text_add(out, row->fault == FAULT_ONLY_IN_A ? "missing from B" : "only in B");
        return;
    }
    text_add(out, row->fault == FAULT_START ? "starts " : "ends ");
    phrase_drift(out, ratio_near(row->fault == FAULT_START ? diff_start_drift(diff, row->a)
                                                           : diff_end_drift(diff, row->a)));
}

static void draw_row(struct app *app, const void *sheet, size_t index, struct pen *line)
{
    const struct diff *diff = &app->other.comparison->diff;
    const struct differing_note *row = &app->other.comparison->rows.items[index];
    const struct note *note = note_in_a(app, index);
    struct text bar = TEXT_ON_STACK(96);
    struct text key = TEXT_ON_STACK(64);
    struct text fault = TEXT_ON_STACK(96);
    struct position position;

    if (!row_position(app, index, &position))
        return;
    mark_breakpoint(line, breakpoints_lie_within(app, position_next_tick(&position),
                                                 position_next_tick(&position) + 1));
    if (index == playhead_row(app))
        pen_glyph(line, ROLE_PLAYHEAD, GLYPH_PLAYHEAD);
    position_add_bar_beat(&bar, &position, 0);
    add_key(&key, diff, row);
    add_fault(&fault, diff, row);
    sheet_text(sheet, line, COLUMN_BAR, note ? ROLE_PLAIN : ROLE_FAINT, text_string(&bar));
    if (note) {
        sheet_number(sheet, line, COLUMN_IN_A, ROLE_PLAIN, position.seconds, 3);
        sheet_number(sheet, line, COLUMN_TRACK, ROLE_PLAIN, ratio_whole(note->track + 1), 0);
    }
    if (row->b != NO_NOTE)
        sheet_number(sheet, line, COLUMN_IN_B, ROLE_PLAIN, seconds_in_b(diff, row), 3);
    sheet_text(sheet, line, COLUMN_KEY, note ? role_of_channel(note->channel) : ROLE_PLAIN,
               text_string(&key));
    sheet_text(sheet, line, COLUMN_WHAT, row->fault == FAULT_END ? ROLE_NOTE : ROLE_WARNING,
               text_string(&fault));
}

/* Of the columns from one time to another, a bit for each level that has a note. */
static uint64_t levels_between(const struct drift_plot *drift, double from_seconds,
                               double to_seconds)
{
    const size_t first = drift_plot_column(drift, from_seconds);
    const size_t end = MAX(first + 1, drift_plot_column(drift, to_seconds));
    uint64_t levels = 0;

    for (size_t column = first; column < end; column++)
        levels |= drift->columns[column];
    return levels;
}

static void draw_label(struct rect labels, int line, double seconds)
{
    struct text text = TEXT_ON_STACK(64);
    struct pen pen = pen_on(labels, line);

    add_drift_label(&text, seconds);
    pen_format(&pen, ROLE_FAINT, "%*s", LABEL_COLUMNS - 1, text_string(&text));
}

/* Where no note starts, the last drift holds. */
static void draw_plot(struct app *app, const struct drift_plot *drift, struct rect area)
{
    const struct rect labels = rect_take_left(&area, LABEL_COLUMNS);
    uint64_t last = 0;
    struct plot plot;

    for (size_t column = 0; column < DRIFT_COLUMNS && last == 0; column++)
        last = drift->columns[column];
    rect_take_right(&area, 1);
    plot_begin(&plot, &area);

    const struct time_axis axis = time_axis_of(app_song(app), area.width);
    const int playhead = time_axis_column(&axis, app_playhead(app)->seconds);
    const double point_seconds = ratio_approximate(axis.length_seconds) / plot.point_count;

    for (int point = 0; point < plot.point_count && last != 0; point++) {
        const uint64_t levels =
            levels_between(drift, point * point_seconds, (point + 1) * point_seconds);

        last = levels != 0 ? levels : last;
        plot_add(&plot, __builtin_ctzll(last) / (DRIFT_LEVELS - 1.0),
                 (63 - __builtin_clzll(last)) / (DRIFT_LEVELS - 1.0));
    }
    for (int line = 0; line < area.height; line++)
        draw_glyph(area, line, playhead, ROLE_PLAYHEAD, GLYPH_DIVIDER);
    plot_draw(&plot, playhead, ROLE_PLOT, ROLE_PLOT_AHEAD);
    draw_label(labels, 0, drift->scale.high);
    draw_label(labels, labels.height - 1, drift->scale.low);
    if (labels.height > 2) {
        struct pen pen = pen_on(labels, labels.height / 2);

        pen_format(&pen, ROLE_HEADING, "%*s", LABEL_COLUMNS - 1,
                   drift->is_of_ends ? "B's ends" : "B's drift");
    }
    app_add_hotspot(app, area, time_axis_click, 0);
}

static struct sheet make_sheet(const struct song *song, const struct diff *diff)
{
    const struct position end = song_end(song);
    const double last_in_b = diff->b.count > 0 ? diff->b.spans[diff->b.count - 1].start : 0;
    const int digits = 1 + count_digits(MAX(ratio_ceiling(end.seconds), (int128)last_in_b));

    return (struct sheet){
        .columns = {
            [COLUMN_BAR] = NUMBER_COLUMN("bar:beat", ALWAYS_SHOWN, count_digits(end.bar) + 1,
                                         bar_beat_tail_width(&song->time)),
            [COLUMN_IN_A] = NUMBER_COLUMN("A, s", 1, digits, 4),
            [COLUMN_IN_B] = NUMBER_COLUMN("B, s", 2, digits, 4),
            [COLUMN_TRACK] = NUMBER_COLUMN("trk", 3, count_digits(song->file_track_count), 0),
            [COLUMN_KEY] = TEXT_COLUMN("note", ALWAYS_SHOWN, 10, 1),
            [COLUMN_WHAT] = TEXT_COLUMN("difference", ALWAYS_SHOWN, 22, 1),
        }};
}

static void draw_heading(struct app *app, struct pen pen)
{
    const struct diff *diff = &app->other.comparison->diff;
    const char *slash = strrchr(app->other.path, '/');
    struct text counts = TEXT_ON_STACK(96);

    text_format(&counts, "  %u paired, %zu differ%s ", diff->pairing.count, row_count(app),
                row_count(app) == 1 ? "s" : "");
    pen_write_right(&pen, ROLE_FAINT, text_string(&counts));
    pen_write(&pen, ROLE_HEADING, "B: ");
    pen_write(&pen, ROLE_TITLE, slash ? slash + 1 : app->other.path);
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    struct comparison *comparison = app->other.comparison;

    if (!comparison) {
        draw_notice(area, app->other.failure.message);
        return;
    }

    struct sheet sheet = make_sheet(app_song(app), &comparison->diff);
    const int plot_lines = MIN(area.height / 4, MOST_PLOT_LINES);
    struct rect words = {area.top, area.left + SHEET_GUTTER,
                         row_count(app) > 0 ? MAX(area.height / 3, 2) : area.height - plot_lines,
                         area.width - SHEET_GUTTER - 1};

    draw_heading(app, pen_on(rect_take_top(&words, 1), 0));
    draw_wrapped(&words, comparison->diff.is_same ? ROLE_PLAYED : ROLE_STRONG,
                 text_string(&comparison->verdict));
    rect_take_top(&area, words.top - area.top);
    if (plot_lines >= LEAST_PLOT_LINES && comparison->diff.pairing.count > 0)
        draw_plot(app, &comparison->plot, rect_take_top(&area, plot_lines));
    if (row_count(app) == 0)
        return;
    sheet_begin(&sheet, &area);
    panel_draw_rows(app, panel, area, draw_row, &sheet);
}

static bool row_matches(struct app *app, size_t index, const struct query *query)
{
    const struct comparison *comparison = app->other.comparison;
    struct text text = TEXT_ON_STACK(256);

    add_key(&text, &comparison->diff, &comparison->rows.items[index]);
    text_add_char(&text, ' ');
    add_fault(&text, &comparison->diff, &comparison->rows.items[index]);
    return query_is_in(query, &text);
}

const struct panel_ops diff_panel = {
    .title = "Diff",
    .row_count = row_count,
    .draw = draw,
    .playhead_row = playhead_row,
    .row_position = row_position,
    .row_track = row_track,
    .row_matches = row_matches,
};
