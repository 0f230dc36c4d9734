#include "tui/state/app.h"

#include <stdio.h>

#include "tui/state/finding_marks.h"

void app_tell_first_error(struct app *app)
{
    const struct finding_list *list = &app->document->findings;

    if (list->rows.count > 0 && finding_severity(list->rows.items[0].finding) == SEVERITY_ERROR)
        tell_finding(app, list->rows.items[0].finding);
}

bool app_open(struct app *app, const char *path, const struct song_options *options,
              const struct panel_ops *const panels[PANEL_COUNT], struct failure *failure)
{
    *app = (struct app){
        .path = path,
        .song_options = *options,
        .overhead_seconds = USUAL_OVERHEAD_SECONDS,
        .other.watch = WATCH_NOTHING,
        .terminal_descriptor = -1,
    };

    if (!worker_open(&app->worker, failure))
        return false;

    /* Watching starts first, so that no change can slip in after the file is read. */
    watch_start(&app->watch, path);
    app->document = document_open(path, options, NULL, failure);
    if (!app->document ||
        !(versions_start(&app->versions, app->document) || FAIL_NO_MEMORY(failure))) {
        watch_stop(&app->watch);
        worker_close(app);
        return false;
    }
    document_check_if_small(app->document);
    for (enum panel_id id = 0; id < PANEL_COUNT; id++)
        app->panels[id].ops = panels[id];
    motion_attach(app);
    app_follow_playhead(app);
    app_tell_first_error(app);
    return true;
}

void app_close(struct app *app)
{
    const bool has_worker_ended = worker_close(app);

    sound_close(app);
    if (!has_worker_ended)
        return;
    watch_stop(&app->watch);
    other_close(&app->other);
    versions_free(&app->versions);
    edit_list_free(&app->writing.asked_edits);
    ARRAY_FREE(&app->breakpoints.list);
    ARRAY_FREE(&app->playback.marks);
}

static void carry_over_filter(struct app *app)
{
    struct failure failure;

    if (!app_set_filter(app, app->filter_words, &failure)) {
        app_say(app, ROLE_WARNING, "The filter no longer applies: %s", failure.message);
        app_set_filter(app, "", &failure);
    }
}

void app_show_document(struct app *app, struct document *fresh, bool is_repair)
{
    struct document *old = app->document;
    const struct versions versions = {&old->song, &fresh->song, is_repair};
    const bool was_playing = app->playback.is_playing;

    playback_pause(app);

    const struct position place = same_place(versions, app_playhead(app));

    app->document = fresh;
    app->search.is_running = false;
    app->told_finding = NULL;
    if (fresh->song.file_track_count != old->song.file_track_count)
        memset(&app->mutes, 0, sizeof app->mutes);
    breakpoints_carry_over(app, versions);
    repeat_carry_over(app, versions);
    motion_attach(app);
    motion_jump(app, &place);
    analysis_restart(app);
    carry_over_filter(app);
    if (was_playing && !stepper_is_finished(&fresh->stepper))
        playback_start(app);

    /* By the time that it is shown again, the user may have seen more. */
    player_list_free(old->players);
    old->players = NULL;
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

void app_choose_player(struct app *app, const struct player *player)
{
    app->player = player == app->player || player == CORRECT_PLAYER ? NULL : player;
    analysis_want_players(app);
    sound_choose(app, app->player ? HEAR_PLAYER : HEAR_SONG);
}

struct panel *app_focus(struct app *app)
{
    if (app->shows_help)
        return &app->panels[PANEL_HELP];
    return &app->panels[app->tempo_has_focus ? PANEL_TEMPO : app->view];
}

unsigned app_view_count(const struct app *app)
{
    return app->other.path ? VIEW_COUNT : PANEL_DIFF;
}

void app_show_view(struct app *app, enum panel_id view)
{
    app->view = view;
    app->tempo_has_focus = false;
    app->shows_help = false;
    if (view == PANEL_PLAYERS)
        analysis_want_players(app);
}

struct position app_selected_position(struct app *app)
{
    const struct panel *panel = app_focus(app);
    struct position position;

    return panel->ops->row_position && panel->ops->row_position(app, panel->selected, &position)
               ? position
               : *app_playhead(app);
}

void app_enter_row(struct app *app)
{
    struct panel *panel = app_focus(app);
    const struct panel before = *panel;
    struct position position;

    if (panel->ops->enter) {
        panel->ops->enter(app, panel->selected);
        return;
    }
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
    app->is_message_in_full = false;
    app->is_asking_to_quit = false;
    app->told_finding = NULL;
}

void app_say_in_full(struct app *app, enum role role, const char *message)
{
    app_say(app, role, "%s", message);
    app->is_message_in_full = true;
}
