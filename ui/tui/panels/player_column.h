/* player_column.h - the chosen player's time, or its bar and beat, beside the right one. */
#pragma once

#include "tui/drawing/sheet.h"
#include "tui/state/app.h"

/* Neither does anything while no player is chosen. */
void sheet_add_player(struct sheet *sheet, struct app *app);
void sheet_player(const struct sheet *sheet, const struct pen *line, struct app *app,
                  uint16_t track, const struct position *position);

/* "+0.558" */
void add_drift(struct text *out, struct ratio drift_seconds);
