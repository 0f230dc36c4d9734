#include "tui/state/app.h"

#include <stdio.h>

#include "tui/state/finding_marks.h"

/* Other findings wait in their view, but an error means that what is shown is not all there was. */
static void tell_first_error(struct app *app)
{
    const struct finding_list *list = &app->document->findings;

    if (list->rows.count > 0 && finding_severity(list->rows.items[0].finding) == SEVERITY_ERROR)
        tell_finding(app, list->rows.items[0].finding);
}

bool app_open(struct app *app, const char *path, const struct song_options *options,
              const struct panel_ops *const panels[PANEL_COUNT], struct failure *failure)
{
    *app = (struct app){
        .path = path, .song_options = *options, .overhead_seconds = USUAL_OVERHEAD_SECONDS};

    /* Watching starts first, so that no change can slip in after the file is read. */
    watch_start(&app->watch, path);
    app->document = document_open(path, options, failure);
    if (!app->document) {
        watch_stop(&app->watch);
        return false;
    }
    for (enum panel_id id = 0; id < PANEL_COUNT; id++)
        app->panels[id].ops = panels[id];
    motion_attach(app);
    app_follow_playhead(app);
    tell_first_error(app);
    return true;
}

void app_close(struct app *app)
{
    watch_stop(&app->watch);
    document_close(app->document);
}

/* The same tick, unless ticks have changed their size. */
static struct position same_place_in(const struct song *song, const struct song *old,
                                     const struct position *position)
{
    if (song->layout.division == old->layout.division)
        return position_at_exact_tick(&song->time, position->tick);
    return position_at_quarter(&song->time, position->quarter);
}

void app_reload(struct app *app)
{
    struct failure failure;
    struct document *old = app->document;

    if (!app->watch.is_file) {
        app_say(app, ROLE_WARNING, "Only a regular file can be read again");
        return;
    }

    struct document *fresh = document_open(app->path, &app->song_options, &failure);

    if (!fresh) {
        app_say(app, ROLE_ERROR, "Not reloaded: %s", failure.message);
        return;
    }

    const struct position place = same_place_in(&fresh->song, &old->song, app_playhead(app));
    const bool was_playing = app->playback.is_playing;

    playback_pause(app);
    stepper_take_over(&fresh->stepper, &old->stepper);
    app->document = fresh;
    app->search.is_running = false;
    document_close(old);
    motion_attach(app);
    motion_jump(app, &place);
    if (was_playing && !stepper_is_finished(&fresh->stepper))
        playback_start(app);
    app_say(app, ROLE_PLAYED, "Reloaded");
    if (app->player || app->view == PANEL_PLAYERS)
        app_want_players(app);
    if (!app_set_filter(app, app->filter_words, &failure)) {
        app->filter_words[0] = '\0';
        app_say(app, ROLE_WARNING, "Reloaded without the filter: %s", failure.message);
    }
    tell_first_error(app);
}

bool app_set_filter(struct app *app, const char *words, struct failure *failure)
{
    struct filter filter;

    if (!filter_parse(&filter, app_song(app), words, failure))
        return false;
    if (!event_list_set_filter(&app->document->events, &filter))
        return FAIL_NO_MEMORY(failure);
    if (words != app->filter_words)
        snprintf(app->filter_words, sizeof app->filter_words, "%s", words);
    app->search.is_running = false;
    roll_image_forget(&app->document->roll);
    app_follow_playhead(app);
    return true;
}

void app_follow_playhead(struct app *app)
{
    for (enum panel_id id = 0; id < PANEL_COUNT; id++) {
        struct panel *panel = &app->panels[id];

        panel_show(app, panel,
                   panel->ops->playhead_row ? panel->ops->playhead_row(app) : panel->selected);
    }
}

void app_want_players(struct app *app)
{
    if (!player_list_want(&app->document->players, app_song(app), app->overhead_seconds))
        app_say(app, ROLE_ERROR, "Out of memory: the players cannot be tried");
}

void app_choose_player(struct app *app, const struct player *player)
{
    app->player = player == app->player || player == CORRECT_PLAYER ? NULL : player;
    app_want_players(app);
}

struct panel *app_focus(struct app *app)
{
    if (app->shows_help)
        return &app->panels[PANEL_HELP];
    return &app->panels[app->tempo_has_focus ? PANEL_TEMPO : app->view];
}

void app_show_view(struct app *app, enum panel_id view)
{
    app->view = view;
    app->tempo_has_focus = false;
    app->shows_help = false;
    if (view == PANEL_PLAYERS)
        app_want_players(app);
}

void app_enter_row(struct app *app)
{
    struct panel *panel = app_focus(app);
    const struct panel before = *panel;
    struct position position;

    if (panel->ops->enter)
        panel->ops->enter(app, panel->selected);
    if (!panel->ops->row_position || !panel->ops->row_position(app, panel->selected, &position))
        return;
    motion_jump(app, &position);

    /* Several rows can share a position, and the one chosen should stay chosen. */
    *panel = before;
    panel_select(app, panel, before.selected);
}

void app_click_row(struct app *app, struct panel *panel, size_t row)
{
    if (panel == app_focus(app) && row == panel->selected) {
        app_enter_row(app);
        return;
    }
    if (!app->shows_help)
        app->tempo_has_focus = panel == &app->panels[PANEL_TEMPO];
    panel_select(app, panel, row);
}

void app_say(struct app *app, enum role role, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(app->message, sizeof app->message, format, arguments);
    va_end(arguments);
    app->message_role = role;
}
