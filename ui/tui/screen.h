/* screen.h - sharing the window out among the panels. */
#pragma once

#include "tui/state/app.h"

/* Draws everything into curses' window; refresh() then sends what has changed. */
void screen_draw(struct app *app);
