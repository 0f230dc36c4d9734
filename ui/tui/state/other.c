#include "tui/state/other.h"

#include "common/hints.h"
#include "tui/state/app.h"

static void free_evidence(struct evidence *evidence)
{
    if (evidence)
        evidence_close(evidence);
    free(evidence);
}

struct loading {
    struct job job;
    const char *path;
    struct evidence_options options;
    const struct song *song;
    struct evidence *evidence;
    struct comparison *comparison;
};

static bool begin(struct app *app, struct job *job)
{
    struct loading *loading = (struct loading *)job;

    loading->path = app->other.path;
    loading->options = app->other.options;
    loading->song = app_song(app);
    app->other.is_reload_waiting = false;
    return true;
}

static bool run(struct job *job, const struct progress *progress)
{
    struct loading *loading = (struct loading *)job;
    const struct progress opening = progress_part(progress, 0, 1, 2);
    const struct progress comparing = progress_part(progress, 1, 2, 2);

    loading->evidence = calloc(1, sizeof *loading->evidence);
    if (!loading->evidence)
        return FAIL_NO_MEMORY(&job->failure);
    if (!evidence_open(loading->evidence, loading->path, loading->song, &loading->options, &opening,
                       &job->failure))
        return false;
    loading->comparison =
        comparison_make(loading->song, loading->evidence, &comparing, &job->failure);
    return loading->comparison && (progress_report(progress, 1, 1) || FAIL_STOPPED(&job->failure));
}

/* The job is left with the old B, to free. */
static void take_loaded(struct app *app, struct loading *loading)
{
    struct evidence *old = app->other.evidence;

    app->other.evidence = loading->evidence;
    loading->evidence = old;
    other_take_comparison(app, &loading->comparison, &loading->job.failure);
    app_follow_playhead(app);
}

static void finish(struct app *app, struct job *job)
{
    take_loaded(app, (struct loading *)job);
    if (app->message[0] == '\0')
        app_say(app, ROLE_PLAYED, "Reloaded B");
}

static void fail(struct app *app, struct job *job)
{
    app_say(app, job->failure.cause == CAUSE_STOPPED ? ROLE_NOTE : ROLE_ERROR,
            "B is not reloaded: %s", with_hint(&job->failure));
}

static void free_loading(struct job *job)
{
    comparison_free(((struct loading *)job)->comparison);
    free_evidence(((struct loading *)job)->evidence);
}

static const struct job_ops loading_ops = {
    .begin = begin, .run = run, .finish = finish, .fail = fail, .free = free_loading};

bool other_open(struct app *app, const char *path, const struct evidence_options *options,
                const struct progress *progress, struct failure *failure)
{
    struct loading loading = {0};

    app->other.path = path;
    app->other.options = *options;
    watch_start(&app->other.watch, path);
    app_show_view(app, PANEL_DIFF);

    const bool is_loaded = begin(app, &loading.job) && run(&loading.job, progress);

    if (is_loaded)
        take_loaded(app, &loading);
    *failure = loading.job.failure;
    free_loading(&loading.job);
    return is_loaded;
}

void other_close(struct other *other)
{
    watch_stop(&other->watch);
    comparison_free(other->comparison);
    free_evidence(other->evidence);
}

void other_reload(struct app *app)
{
    if (app->other.watch.is_file && !app->other.is_reload_waiting)
        app->other.is_reload_waiting = worker_add(app, &loading_ops, sizeof(struct loading),
                                                  JOB_INDEPENDENT, "Comparing") != NULL;
}

void other_take_comparison(struct app *app, struct comparison **comparison,
                           const struct failure *failure)
{
    struct comparison *old = app->other.comparison;

    if (app->sound.hearing == HEAR_OTHER)
        playback_halt(app);
    app->other.comparison = *comparison;
    app->other.failure = *failure;
    *comparison = old;
}
