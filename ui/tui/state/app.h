/* app.h - all the state of the screen. Actions change it, and panels draw it. */
#pragma once

#include "system/watch.h"
#include "tui/document/document.h"
#include "tui/state/analysis.h"
#include "tui/state/breakpoints.h"
#include "tui/state/changes.h"
#include "tui/state/motion.h"
#include "tui/state/mouse.h"
#include "tui/state/mutes.h"
#include "tui/state/other.h"
#include "tui/state/panel.h"
#include "tui/state/playback.h"
#include "tui/state/prompt.h"
#include "tui/state/repeat.h"
#include "tui/state/search.h"
#include "tui/state/sound.h"
#include "tui/state/versions.h"
#include "tui/state/work.h"
#include "tui/state/worker.h"
#include "tui/state/writing.h"

struct app {
    const char *path;
    struct song_options song_options;
    struct document *document; /* the version that is shown; `versions` owns it */
    struct version_list versions;
    struct writing writing;
    struct worker worker;
    struct analysis analysis;
    struct watch watch;
    struct other other;

    struct panel panels[PANEL_COUNT];
    enum panel_id view; /* the upper panel */
    bool tempo_has_focus;
    bool shows_one_panel;
    bool shows_help;
    bool shows_stored_tempo;
    const struct player *player; /* whose times stand beside the right ones; or NULL */
    int roll_zoom;               /* doublings of the usual scale */
    struct hotspots hotspots;

    struct ratio overhead_seconds; /* of the player that oversleeps */
    struct last_move last_move;
    struct long_step long_step;
    struct playback playback;
    struct sound sound;
    struct mutes mutes;
    struct repeat repeat;
    struct breakpoints breakpoints;
    struct prompt prompt;
    struct search search;
    char filter_words[PROMPT_MAX_BYTES];
    char seen_words[PROMPT_MAX_BYTES]; /* the observations given to :saw */

    uint64_t count;                     /* typed before a key; 0 if none */
    char message[4096];                 /* shown in place of the keys until the next one */
    const struct finding *told_finding; /* what the message is about; or NULL */
    int64_t now_ns;                     /* as of this turn of the loop */
    int64_t drawn_ns;                   /* 0 until the first screen */
    int terminal_descriptor;            /* -1 if it is not known */
    enum role message_role;
    bool is_message_in_full;
    bool owes_frame;
    bool is_terminal_stalled;
    bool is_asking_to_quit;
    bool wants_to_quit;
};

/* `app` must not move afterwards. After a failure there is nothing to close. */
bool app_open(struct app *app, const char *path, const struct song_options *options,
              const struct panel_ops *const panels[PANEL_COUNT], struct failure *failure);
void app_close(struct app *app);

/* Other findings wait in their view, but an error means that what is shown is not all there was. */
void app_tell_first_error(struct app *app);

/* Shows another version at the same place, with all that has been set. The old one must still be
 * open. It says something only if a setting is lost. */
void app_show_document(struct app *app, struct document *fresh, bool is_repair);

/* An empty string shows every event again. */
bool app_set_filter(struct app *app, const char *words, struct failure *failure);

/* Brings each panel's selection to the playhead. */
void app_follow_playhead(struct app *app);

/* The correct player, or the one already chosen, takes the column away. */
void app_choose_player(struct app *app, const struct player *player);

struct panel *app_focus(struct app *app);
unsigned app_view_count(const struct app *app);
void app_show_view(struct app *app, enum panel_id view);

/* Of the focused panel's selection, or else the playhead. */
struct position app_selected_position(struct app *app);

/* Puts the playhead at the focused panel's selection. */
void app_enter_row(struct app *app);

/* Focuses the panel and selects the row; a click on the selected row enters it. */
void app_click_row(struct app *app, struct panel *panel, size_t row);

void app_say(struct app *app, enum role role, const char *format, ...) PRINTF_LIKE(3);

/* On as many lines as it needs, over the panels. It may hold newlines. */
void app_say_in_full(struct app *app, enum role role, const char *message);

static inline const struct song *app_song(const struct app *app)
{
    return &app->document->song;
}

static inline const struct position *app_playhead(const struct app *app)
{
    return &app->document->stepper.position;
}
