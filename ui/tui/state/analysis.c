#include "tui/state/analysis.h"

#include <stdio.h>

#include "tui/state/app.h"

struct check_job {
    struct job job;
    const struct song *song;
    struct finding_list findings;
};

static bool run_check(struct job *job, const struct progress *progress)
{
    struct check_job *check = (struct check_job *)job;

    return finding_list_open(&check->findings, check->song, progress, &job->failure);
}

static void finish_check(struct app *app, struct job *job)
{
    app->document->findings = ((struct check_job *)job)->findings;
}

static void fail_check(struct app *app, struct job *job)
{
    if (hunt_awaits_findings(app))
        app->breakpoints.hunt.times = 0;
    app->analysis.is_check_stopped = true;
    if (job->failure.cause != CAUSE_STOPPED)
        app_say(app, ROLE_ERROR, "Not checked: %s", job->failure.message);
}

static bool check_is_awaited(const struct app *app)
{
    return app->view == PANEL_FINDINGS || hunt_awaits_findings(app);
}

static const struct job_ops check_ops = {
    .run = run_check, .finish = finish_check, .fail = fail_check, .is_awaited = check_is_awaited};

struct players_job {
    struct job job;
    char added_words[PROMPT_MAX_BYTES];
    bool is_for_saw;

    const struct song *song;
    char seen_words[PROMPT_MAX_BYTES];
    struct ratio overhead_seconds;
    struct player_list *players;
};

static bool begin_players(struct app *app, struct job *job)
{
    struct players_job *trial = (struct players_job *)job;
    const bool forgets = trial->is_for_saw && trial->added_words[0] == '\0';
    const char *space = app->seen_words[0] != '\0' && trial->added_words[0] != '\0' ? " " : "";

    trial->song = app_song(app);
    trial->overhead_seconds = app->overhead_seconds;
    if (snprintf(trial->seen_words, sizeof trial->seen_words, "%s%s%s",
                 forgets ? "" : app->seen_words, space,
                 trial->added_words) < (int)sizeof trial->seen_words)
        return true;
    app_say(app, ROLE_ERROR, "That is too much to weigh; :saw alone starts again");
    return false;
}

static bool run_players(struct job *job, const struct progress *progress)
{
    struct players_job *trial = (struct players_job *)job;

    trial->players = player_list_make(trial->song, trial->seen_words, trial->overhead_seconds,
                                      progress, &job->failure);
    return trial->players != NULL;
}

/* The job is left with the old list, to free. */
static void finish_players(struct app *app, struct job *job)
{
    struct players_job *trial = (struct players_job *)job;
    struct player_list *old = app->document->players;

    if (app->sound.hearing == HEAR_PLAYER)
        playback_halt(app);
    app->document->players = trial->players;
    trial->players = old;
    memcpy(app->seen_words, trial->seen_words, sizeof app->seen_words);
    if (trial->is_for_saw)
        panel_show(app, &app->panels[PANEL_PLAYERS], 0);
}

static void fail_players(struct app *app, struct job *job)
{
    if (job->failure.cause != CAUSE_STOPPED)
        app_say_in_full(app, ROLE_ERROR, job->failure.message);
    else if (((struct players_job *)job)->is_for_saw)
        app_say(app, ROLE_NOTE, "Stopped; the ranking is as it was");
    if (job->failure.cause == CAUSE_STOPPED || !((struct players_job *)job)->is_for_saw)
        app->analysis.wants_players = false;
}

static void free_players(struct job *job)
{
    player_list_free(((struct players_job *)job)->players);
}

static const struct job_ops players_ops = {.begin = begin_players,
                                           .run = run_players,
                                           .finish = finish_players,
                                           .fail = fail_players,
                                           .free = free_players};

static struct players_job *add_players_job(struct app *app, enum job_rank rank)
{
    return worker_add(app, &players_ops, sizeof(struct players_job), rank, "Trying the players");
}

static bool check_is_due(const struct app *app)
{
    return !finding_list_is_checked(&app->document->findings) &&
           (!app->analysis.is_check_stopped || hunt_awaits_findings(app));
}

void analysis_advance(struct app *app)
{
    const struct worker *worker = &app->worker;

    /* The user waits for the players, so a check gives way to them. */
    if (analysis_awaits_players(app) &&
        (!worker_is_busy(worker) || worker_has(worker, &check_ops))) {
        add_players_job(app, JOB_IDLE);
    } else if (check_is_due(app) && !worker_is_busy(worker)) {
        struct check_job *check = worker_add(app, &check_ops, sizeof *check, JOB_IDLE, "Checking");

        if (check)
            check->song = app_song(app);
    }
}

void analysis_restart(struct app *app)
{
    struct failure failure;

    app->analysis = (struct analysis){.wants_players = app->player || app->view == PANEL_PLAYERS};
    if (!player_list_check_words(app_song(app), app->seen_words, &failure)) {
        app->seen_words[0] = '\0';
        app_say(app, ROLE_WARNING, "What you saw no longer applies: %s", failure.message);
    }
}

void analysis_want_players(struct app *app)
{
    app->analysis.wants_players = true;
}

bool analysis_awaits_players(const struct app *app)
{
    return app->analysis.wants_players && !app->document->players;
}

bool analysis_saw(struct app *app, const char *words, struct failure *failure)
{
    if (!player_list_check_words(app_song(app), words, failure))
        return false;

    struct players_job *trial = add_players_job(app, JOB_INDEPENDENT);

    if (trial) {
        snprintf(trial->added_words, sizeof trial->added_words, "%s", words);
        trial->is_for_saw = true;
        app_show_view(app, PANEL_PLAYERS);
    }
    return true;
}
