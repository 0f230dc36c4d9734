#include "tui/panels/panels.h"
#include "tui/state/actions.h"
#include "tui/state/app.h"

enum {
    KEY_COLUMNS = 18
};

static size_t row_count(struct app *app)
{
    (void)app;
    return action_count;
}

static void draw_row(struct app *app, const void *context, size_t row, struct pen *line)
{
    const struct action *action = &actions[row];
    struct text keys = TEXT_ON_STACK(64);

    (void)app;
    (void)context;
    if (action->heading) {
        pen_format(line, ROLE_TIMING, " %s", action->heading);
        return;
    }
    action_add_keys(&keys, action);
    pen_format(line, ROLE_KEY, "   %-*s", KEY_COLUMNS, text_string(&keys));
    pen_write(line, ROLE_PLAIN, action->help);
}

static void draw(struct app *app, struct panel *panel, struct rect area)
{
    panel_draw_rows(app, panel, area, draw_row, NULL);
}

static bool row_matches(struct app *app, size_t row, const struct query *query)
{
    struct text text = TEXT_ON_STACK(256);

    (void)app;
    action_add_keys(&text, &actions[row]);
    text_format(&text, " %s", actions[row].heading ? actions[row].heading : actions[row].help);
    return query_is_in(query, &text);
}

const struct panel_ops help_panel = {
    .title = "Keys",
    .row_count = row_count,
    .draw = draw,
    .row_matches = row_matches,
};
