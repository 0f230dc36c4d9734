#include "tui/panels/panels.h"

const struct panel_ops *const all_panels[PANEL_COUNT] = {
    [PANEL_TIMELINE] = &timeline_panel, [PANEL_BYTES] = &bytes_panel,
    [PANEL_ROLL] = &roll_panel,         [PANEL_TRACKS] = &tracks_panel,
    [PANEL_FINDINGS] = &findings_panel, [PANEL_PLAYERS] = &players_panel,
    [PANEL_DIFF] = &diff_panel,         [PANEL_TEMPO] = &tempo_panel,
    [PANEL_HELP] = &help_panel,
};
