/* header_footer.h - the lines at the head and the foot of the screen. */
#pragma once

#include "tui/state/app.h"

void draw_title(struct app *app, struct rect line);
void draw_tabs(struct app *app, struct rect line);

/* A prompt, a message, progress, or else the main keys. Returns the caret's column, or -1. */
int draw_foot(struct app *app, struct rect line);
