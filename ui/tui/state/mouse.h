/* mouse.h - whatever draws something clickable says so, and a click finds it again. */
#pragma once

#include "tui/drawing/pen.h"

enum {
    MAX_HOTSPOTS = 32
};

struct app;

struct click {
    int line; /* within the hotspot */
    int column;
    int width;
    size_t argument;
};

typedef void click_handler(struct app *app, const struct click *click);

struct hotspot {
    struct rect area;
    click_handler *handle;
    size_t argument;
};

/* As last drawn. */
struct hotspots {
    struct hotspot items[MAX_HOTSPOTS];
    size_t count;
    struct rect tempo_area;
};

void app_add_hotspot(struct app *app, struct rect area, click_handler *handle, size_t argument);

/* Acts on the event behind a KEY_MOUSE. */
void mouse_handle(struct app *app);
