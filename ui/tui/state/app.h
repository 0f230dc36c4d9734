/* app.h - all the state of the screen. Actions change it, and panels draw it. */
#pragma once

#include "tui/document/document.h"
#include "tui/document/watch.h"
#include "tui/state/motion.h"
#include "tui/state/mouse.h"
#include "tui/state/panel.h"
#include "tui/state/playback.h"
#include "tui/state/prompt.h"
#include "tui/state/search.h"
#include "tui/state/work.h"

struct app {
    const char *path;
    struct song_options song_options;
    struct document *document;
    struct watch watch;

    struct panel panels[PANEL_COUNT];
    enum panel_id view; /* the upper panel */
    bool tempo_has_focus;
    bool shows_one_panel;
    bool shows_help;
    bool shows_stored_tempo;
    const struct player *player;   /* whose times stand beside the right ones; or NULL */
    struct ratio overhead_seconds; /* of the player that oversleeps */
    int roll_zoom;                 /* doublings of the usual scale */
    struct hotspots hotspots;

    struct last_move last_move;
    struct playback playback;
    struct prompt prompt;
    struct search search;
    char filter_words[PROMPT_MAX_BYTES];

    uint64_t count;    /* typed before a key; 0 if none */
    char message[512]; /* shown in place of the keys until the next one */
    enum role message_role;
    int64_t now_ns;   /* as of this turn of the loop */
    int64_t drawn_ns; /* 0 until the first screen */
    bool wants_to_quit;
};

/* `app` must not move afterwards. After a failure there is nothing to close. */
bool app_open(struct app *app, const char *path, const struct song_options *options,
              const struct panel_ops *const panels[PANEL_COUNT], struct failure *failure);
void app_close(struct app *app);

/* Keeps the position and the filter. If the file cannot be read, the old song stays. */
void app_reload(struct app *app);

/* An empty string shows every event again. */
bool app_set_filter(struct app *app, const char *words, struct failure *failure);

/* Brings each panel's selection to the playhead. */
void app_follow_playhead(struct app *app);

/* Has the players tried on the song, as their view and a chosen one's column need. */
void app_want_players(struct app *app);

/* The correct player, or the one already chosen, takes the column away. */
void app_choose_player(struct app *app, const struct player *player);

struct panel *app_focus(struct app *app);
void app_show_view(struct app *app, enum panel_id view);

/* Puts the playhead at the focused panel's selection. */
void app_enter_row(struct app *app);

/* Focuses the panel and selects the row; a click on the selected row enters it. */
void app_click_row(struct app *app, struct panel *panel, size_t row);

void app_say(struct app *app, enum role role, const char *format, ...) PRINTF_LIKE(3);

static inline const struct song *app_song(const struct app *app)
{
    return &app->document->song;
}

static inline const struct position *app_playhead(const struct app *app)
{
    return &app->document->stepper.position;
}
