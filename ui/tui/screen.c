#include "tui/screen.h"

#include "tui/header_footer.h"
#include "tui/panels/stepper_panel.h"

enum {
    LEAST_COLUMNS = 50,
    LEAST_LINES = 14,
    TALL_LINES = 36,
    PLOT_LINES = 4,
    SIDE_BY_SIDE_COLUMNS = 190,
    SIDE_TEMPO_COLUMNS = 90
};

/* Takes a line from the area, and returns a pen for what follows the title on it. */
static struct pen draw_rule(struct rect *area, const char *title, bool has_focus)
{
    const struct rect line = rect_take_top(area, 1);
    const enum role role = has_focus ? ROLE_FOCUS : ROLE_FAINT;
    struct pen pen = pen_on(line, 0);

    pen_repeat(&pen, role, theme_glyph(has_focus ? GLYPH_RULE_HEAVY : GLYPH_RULE), line.width);
    pen = pen_on(line, 0);
    pen_skip(&pen, 1);
    pen.end--;
    pen_format(&pen, has_focus ? ROLE_FOCUS : ROLE_STRONG, " %s ", title);
    return pen;
}

static void draw_titled(struct app *app, enum panel_id id, struct rect area)
{
    struct panel *panel = &app->panels[id];
    struct pen rule = draw_rule(&area, panel->ops->title, panel == app_focus(app));
    struct text place = TEXT_ON_STACK(64);

    panel->ops->draw(app, panel, area);
    if (panel->ops->row_count(app) > panel->page_rows) {
        text_format(&place, " %zu of %zu ", panel->selected + 1, panel->ops->row_count(app));
        pen_write_right(&rule, ROLE_FAINT, text_string(&place));
    }
}

/* Up to half of the room, but no more than its rule, heading, rows and plot can use. */
static int tempo_lines(struct app *app, int shared_lines)
{
    const size_t rows = MIN(app->panels[PANEL_TEMPO].ops->row_count(app), (size_t)shared_lines);
    const int plot_lines = MAX(PLOT_LINES, shared_lines / 6);
    const int most =
        shared_lines < TALL_LINES / 2 ? (shared_lines + 1) / 2 : shared_lines * 2 / 5 + 2;

    return MIN(2 + (int)rows + plot_lines, most);
}

static struct rect take_tempo_area(struct app *app, struct rect *area)
{
    /* The drift's plot takes the place of the tempo's. */
    if (app->shows_one_panel || (app->view == PANEL_DIFF && !app->tempo_has_focus))
        return rect_take_bottom(area, app->tempo_has_focus ? area->height : 0);
    if (area->width < SIDE_BY_SIDE_COLUMNS)
        return rect_take_bottom(area, tempo_lines(app, area->height - 1));

    const struct rect tempo = rect_take_right(area, SIDE_TEMPO_COLUMNS);
    const struct rect divider = rect_take_right(area, 2);

    for (int line = 0; line < divider.height; line++)
        draw_glyph(divider, line, 1, ROLE_FAINT, GLYPH_DIVIDER);
    return tempo;
}

static void draw_panels(struct app *app, struct rect area)
{
    struct panel *view = &app->panels[app->view];
    struct rect stepper = rect_take_bottom(&area, 1 + STEPPER_LEAST_LINES + (LINES >= TALL_LINES));
    struct pen rule = draw_rule(&stepper, "Stepper", false);
    const struct rect tempo = take_tempo_area(app, &area);

    app->hotspots.tempo_area = tempo;
    stepper_panel_draw_state(app, &rule);
    stepper_panel_draw(app, stepper);
    if (tempo.height > 0)
        draw_titled(app, PANEL_TEMPO, tempo);
    if (area.height > 0) {
        draw_tabs(app, rect_take_top(&area, 1));
        view->ops->draw(app, view, area);
    }
}

static void draw_too_small(struct rect area)
{
    struct pen first = pen_on(area, 0);
    struct pen second = pen_on(area, 1);

    pen_write(&first, ROLE_WARNING, "Window too small");
    pen_format(&second, ROLE_PLAIN, "Needs %dx%d; q quits", LEAST_COLUMNS, LEAST_LINES);
}

void screen_draw(struct app *app)
{
    struct rect area = {0, 0, LINES, COLS};

    erase();
    app->hotspots = (struct hotspots){0};
    if (COLS < LEAST_COLUMNS || LINES < LEAST_LINES) {
        draw_too_small(area);
        return;
    }

    const struct rect foot = rect_take_bottom(&area, 1);

    draw_title(app, rect_take_top(&area, 1));
    if (app->shows_help)
        draw_titled(app, PANEL_HELP, area);
    else
        draw_panels(app, area);

    const int caret = draw_foot(app, foot);

    move(foot.top, MAX(caret, 0));
}
