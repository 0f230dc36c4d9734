#include "tui/state/work.h"

#include "tui/state/app.h"

struct sliced_job {
    bool (*is_due)(const struct app *app);
    void (*do_slice)(struct app *app);

    /* A job with no label is never waited for. */
    const char *label;
    enum panel_id awaited_in; /* PANEL_COUNT for any view */
    unsigned (*percent)(struct app *app);
    void (*cancel)(struct app *app);
};

static bool step_is_due(const struct app *app)
{
    return app->long_step.is_under_way;
}

static void step_cancel(struct app *app)
{
    app->long_step.is_under_way = false;
}

static bool filter_is_due(const struct app *app)
{
    return !event_list_is_complete(&app->document->events);
}

static void filter_slice(struct app *app)
{
    struct event_list *events = &app->document->events;
    const uint32_t playhead = app->document->stepper.cursor.index;
    const bool has_reached_playhead = event_list_rows_before(events, playhead) < events->row_count;

    event_list_extend(events);
    if (!has_reached_playhead)
        app_follow_playhead(app);
}

static unsigned filter_percent(struct app *app)
{
    return (unsigned)(UINT64_C(100) * app->document->events.counted_events /
                      app_song(app)->event_count);
}

static void filter_cancel(struct app *app)
{
    struct failure failure;

    app_set_filter(app, "", &failure);
}

static bool search_is_due(const struct app *app)
{
    return app->search.is_running;
}

static void search_cancel(struct app *app)
{
    app->search.is_running = false;
}

static bool hunt_is_due(const struct app *app)
{
    return app->breakpoints.hunt.times != 0 && !hunt_awaits_findings(app);
}

static void hunt_cancel(struct app *app)
{
    app->breakpoints.hunt.times = 0;
}

static bool roll_is_due(const struct app *app)
{
    return app->view == PANEL_ROLL && !roll_image_is_painted(&app->document->roll);
}

static void roll_slice(struct app *app)
{
    roll_image_extend(&app->document->roll);
}

static unsigned roll_percent(struct app *app)
{
    return (unsigned)(100 * app->document->roll.column / app->document->roll.page.columns);
}

static void roll_cancel(struct app *app)
{
    app->document->roll.column = app->document->roll.page.columns;
}

static bool history_reaches_playhead(const struct stepper *stepper)
{
    return history_reaches(&stepper->history, position_next_tick(&stepper->position));
}

static bool history_is_due(const struct app *app)
{
    const struct stepper *stepper = &app->document->stepper;

    return !history_is_prepared(&stepper->history) || !history_reaches_playhead(stepper) ||
           stepper->owes_restoring;
}

static void history_slice(struct app *app)
{
    struct stepper *stepper = &app->document->stepper;

    if (!history_reaches_playhead(stepper))
        history_approach(&stepper->history, position_next_tick(&stepper->position));
    else if (stepper->owes_restoring)
        stepper_restore(stepper);
    else
        history_prepare(&stepper->history);
}

/* The most urgent first. */
static const struct sliced_job jobs[] = {
    {step_is_due, motion_continue_step, "Stepping", PANEL_COUNT, motion_step_percent, step_cancel},
    {filter_is_due, filter_slice, "Filtering", PANEL_COUNT, filter_percent, filter_cancel},
    {search_is_due, search_continue, "Searching", PANEL_COUNT, search_percent_done, search_cancel},
    {hunt_is_due, hunt_continue, "Running to a breakpoint", PANEL_COUNT, hunt_percent, hunt_cancel},
    {roll_is_due, roll_slice, "Drawing", PANEL_ROLL, roll_percent, roll_cancel},
    {.is_due = history_is_due, .do_slice = history_slice},
};

static const struct sliced_job *first_due(const struct app *app, bool awaited_only)
{
    for (const struct sliced_job *job = jobs; job < jobs + COUNT_OF(jobs); job++) {
        const bool is_awaited =
            job->label && (job->awaited_in == PANEL_COUNT || job->awaited_in == app->view);

        if (job->is_due(app) && (is_awaited || !awaited_only))
            return job;
    }
    return NULL;
}

bool work_is_due(const struct app *app)
{
    return first_due(app, false) != NULL;
}

void work_do_slice(struct app *app)
{
    const struct sliced_job *job = first_due(app, false);

    if (job)
        job->do_slice(app);
}

const char *work_awaited(struct app *app, unsigned *percent)
{
    const struct sliced_job *job = first_due(app, true);

    *percent = job ? job->percent(app) : 0;
    return job ? job->label : worker_awaited(app, percent);
}

bool work_cancel(struct app *app)
{
    const struct sliced_job *job = first_due(app, true);
    unsigned percent;

    if (job)
        job->cancel(app);
    else if (worker_awaited(app, &percent))
        worker_cancel(app);
    else
        return false;
    return true;
}
