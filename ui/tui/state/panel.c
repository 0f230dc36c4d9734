#include "tui/state/panel.h"

#include "tui/state/app.h"

static size_t last_row(struct app *app, const struct panel *panel)
{
    const size_t count = panel->ops->row_count(app);

    return count > 0 ? count - 1 : 0;
}

void panel_select(struct app *app, struct panel *panel, size_t row)
{
    const size_t last = last_row(app, panel);

    panel->selected = MIN(row, last);
    if (panel->ops->selection_moved)
        panel->ops->selection_moved(app, panel->selected);
}

void panel_show(struct app *app, struct panel *panel, size_t row)
{
    const size_t last = last_row(app, panel);

    panel->selected = MIN(row, last);
    panel->wants_centring = true;
}

static size_t offset_by(size_t row, int128 rows)
{
    return (size_t)CLAMP((int128)row + rows, 0, INT64_MAX);
}

void panel_move(struct app *app, struct panel *panel, int64_t rows)
{
    size_t row = panel->ops->neighbour ? panel->selected : offset_by(panel->selected, rows);

    for (int64_t left = llabs(rows); panel->ops->neighbour && left > 0; left--) {
        const size_t next = panel->ops->neighbour(app, row, rows > 0);

        if (next == row)
            break;
        row = next;
    }
    panel_select(app, panel, row);
}

void panel_page(struct app *app, struct panel *panel, int64_t pages)
{
    panel_select(app, panel, offset_by(panel->selected, (int128)pages * MAX(panel->page_rows, 1)));
}

void panel_scroll(struct panel *panel, size_t selected, size_t count, size_t height)
{
    /* A little below the middle, so that what a step has just played stays in sight. */
    if (panel->wants_centring)
        panel->top = selected - MIN(selected, height * 3 / 5);
    panel->wants_centring = false;
    if (selected >= panel->top + height)
        panel->top = selected + 1 - height;
    panel->top = MIN(panel->top, selected);
    panel->top = MIN(panel->top, count - MIN(count, height));
}

static void click_row(struct app *app, const struct click *click)
{
    struct panel *panel = &app->panels[click->argument];
    const size_t row = panel->top + (size_t)click->line;

    if (row < panel->ops->row_count(app))
        app_click_row(app, panel, row);
}

void panel_draw_rows(struct app *app, struct panel *panel, struct rect area, row_drawer *draw_row,
                     const void *context)
{
    const size_t count = panel->ops->row_count(app);

    panel->page_rows = (size_t)area.height;
    panel_scroll(panel, panel->selected, count, panel->page_rows);
    app_add_hotspot(app, area, click_row, (size_t)(panel - app->panels));
    for (size_t row = panel->top; row < MIN(count, panel->top + panel->page_rows); row++) {
        struct pen line = pen_on(area, (int)(row - panel->top));

        line.is_selected = row == panel->selected && panel == app_focus(app);
        if (line.is_selected) {
            struct pen bar = line;

            pen_repeat(&bar, ROLE_SELECTED, " ", area.width);
        }
        draw_row(app, context, row, &line);
    }
}
