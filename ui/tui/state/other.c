#include "tui/state/other.h"

#include "common/hints.h"
#include "tui/state/app.h"

static void free_evidence(struct evidence *evidence)
{
    if (evidence)
        evidence_close(evidence);
    free(evidence);
}

static bool load(struct app *app, struct failure *failure)
{
    struct other *other = &app->other;
    struct evidence *fresh = calloc(1, sizeof *fresh);
    const bool is_open =
        fresh ? evidence_open(fresh, other->path, app_song(app), &other->options, failure)
              : FAIL_NO_MEMORY(failure);
    struct comparison *comparison =
        is_open ? comparison_make(app_song(app), fresh, NULL, failure) : NULL;

    if (!comparison) {
        free_evidence(fresh);
        return false;
    }
    playback_halt(app);
    comparison_free(other->comparison);
    free_evidence(other->evidence);
    other->comparison = comparison;
    other->evidence = fresh;
    app_follow_playhead(app);
    return true;
}

bool other_open(struct app *app, const char *path, const struct evidence_options *options,
                struct failure *failure)
{
    app->other.path = path;
    app->other.options = *options;
    watch_start(&app->other.watch, path);
    app_show_view(app, PANEL_DIFF);
    return load(app, failure);
}

void other_close(struct other *other)
{
    watch_stop(&other->watch);
    comparison_free(other->comparison);
    free_evidence(other->evidence);
}

void other_reload(struct app *app)
{
    struct failure failure;

    if (!app->other.watch.is_file)
        return;
    app_begin_wait(app, "Comparing");

    const bool is_loaded = load(app, &failure);

    app_end_wait(app);
    if (!is_loaded)
        app_say(app, ROLE_ERROR, "B is not reloaded: %s", with_hint(&failure));
    else if (app->message[0] == '\0')
        app_say(app, ROLE_PLAYED, "Reloaded B");
}

void other_compare_again(struct app *app)
{
    struct other *other = &app->other;

    if (!other->path)
        return;
    comparison_free(other->comparison);
    other->comparison = comparison_make(app_song(app), other->evidence, NULL, &other->failure);
}
