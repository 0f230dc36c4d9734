#include "tui/state/mouse.h"

#include "tui/state/app.h"
#include "tui/state/keys.h"

enum {
    WHEEL_ROWS = 3,
    MOST_QUEUED_EVENTS = 8 /* in ncurses */
};

void app_add_hotspot(struct app *app, struct rect area, click_handler *handle, size_t argument)
{
    if (app->hotspots.count < MAX_HOTSPOTS)
        app->hotspots.items[app->hotspots.count++] = (struct hotspot){area, handle, argument};
}

static void click_at(struct app *app, int row, int column)
{
    for (size_t i = app->hotspots.count; i-- > 0;) {
        const struct hotspot spot = app->hotspots.items[i];

        if (rect_contains(spot.area, row, column)) {
            spot.handle(app, &(struct click){row - spot.area.top, column - spot.area.left,
                                             spot.area.width, spot.argument});
            return;
        }
    }
}

static void handle_event(struct app *app, MEVENT event)
{
    if (event.bstate & BUTTON1_PRESSED) {
        app->message[0] = '\0';
        app->told_finding = NULL;
        app->is_asking_to_quit = false;
        click_at(app, event.y, event.x);
    } else if (event.bstate & WHEEL_EVENTS) {
        if (!app->shows_help)
            app->tempo_has_focus = rect_contains(app->hotspots.tempo_area, event.y, event.x);
        panel_move(app, app_focus(app), event.bstate & BUTTON4_PRESSED ? -WHEEL_ROWS : WHEEL_ROWS);
    }
}

/* Events that arrive together, as a tap's press and release do, are one key, and come newest first.
 */
void mouse_handle(struct app *app)
{
    MEVENT events[MOST_QUEUED_EVENTS];
    size_t count = 0;

    while (count < COUNT_OF(events) && getmouse(&events[count]) == OK)
        count++;
    while (count > 0)
        handle_event(app, events[--count]);
}
