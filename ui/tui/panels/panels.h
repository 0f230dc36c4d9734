/* panels.h - every panel, each defined in the file of its name. */
#pragma once

#include "tui/state/panel.h"

extern const struct panel_ops timeline_panel;
extern const struct panel_ops bytes_panel;
extern const struct panel_ops roll_panel;
extern const struct panel_ops tracks_panel;
extern const struct panel_ops findings_panel;
extern const struct panel_ops players_panel;
extern const struct panel_ops diff_panel;
extern const struct panel_ops tempo_panel;
extern const struct panel_ops help_panel;

extern const struct panel_ops *const all_panels[PANEL_COUNT];
