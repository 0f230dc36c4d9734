/* stepper_panel.h - where the playhead stands, what its last move did, and what sounds. */
#pragma once

#include "tui/state/app.h"

enum {
    STEPPER_LEAST_LINES = 3
};

/* The state of play, for the rule above the panel. */
void stepper_panel_draw_state(struct app *app, struct pen *rule);

/* Lines beyond the least list more of what was played. */
void stepper_panel_draw(struct app *app, struct rect area);
