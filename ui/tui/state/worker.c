#include "tui/state/worker.h"

#include <errno.h>

#include "base/monotonic.h"
#include "base/parallel.h"
#include "system/machine.h"
#include "system/wait.h"
#include "tui/state/app.h"

#define LONGEST_WAIT_AT_CLOSE_NS NANOSECONDS_PER_SECOND

bool worker_open(struct worker *worker, struct failure *failure)
{
    *worker = (struct worker){0};
    return bell_open(&worker->bell) || FAIL(failure, "cannot open a pipe: %s", strerror(errno));
}

static bool note_progress(void *context, unsigned percent)
{
    struct job *job = context;

    if (atomic_exchange(&job->percent, percent) != percent)
        bell_ring(&job->bell);
    return progress_report(job->listener, percent, 100) && !job->should_stop;
}

static void *run_job(void *context)
{
    struct job *job = context;
    const struct progress progress = {.report = note_progress, .context = job};

    machine_prefer_other_threads();
    job->has_succeeded = (progress_report(&progress, 0, 1) || FAIL_STOPPED(&job->failure)) &&
                         job->ops->run(job, &progress);
    job->has_ended = true;
    bell_ring(&job->bell);
    return NULL;
}

static bool start_thread(struct job *job)
{
    const int error = thread_start(&job->thread, THREAD_FULL_STACK_BYTES, run_job, job);

    return error == 0 || FAIL(&job->failure, "cannot start a thread: %s", strerror(error));
}

static void free_job(struct job *job)
{
    if (job->ops->free)
        job->ops->free(job);
    free(job);
}

/* True if there were any. */
static bool drop_waiting(struct worker *worker, enum job_rank rank)
{
    bool has_dropped = false;

    for (struct job **link = &worker->waiting; *link;) {
        struct job *job = *link;

        if (job->rank != rank) {
            link = &job->next;
            continue;
        }
        *link = job->next;
        free_job(job);
        has_dropped = true;
    }
    return has_dropped;
}

static void tell_of_dropping(struct app *app)
{
    struct text text = TEXT_ON_STACK(sizeof app->message);

    text_format(&text, "%s\nThe commands that you gave after it were not run.", app->message);
    app_say_in_full(app, app->message_role, text_string(&text));
}

static void conclude(struct app *app, struct job *job)
{
    if (job->has_succeeded) {
        job->ops->finish(app, job);
    } else if (!job->has_given_way) {
        job->ops->fail(app, job);

        /* What waits behind a job that was stopped has been asked for since. */
        if (job->rank == JOB_IN_SEQUENCE && !job->should_stop &&
            drop_waiting(&app->worker, JOB_IN_SEQUENCE))
            tell_of_dropping(app);
    }
    free_job(job);
}

static void take_result(struct app *app)
{
    struct job *job = app->worker.running;

    pthread_join(job->thread, NULL);
    app->worker.running = NULL;
    conclude(app, job);
}

static void start_next(struct app *app)
{
    struct worker *worker = &app->worker;
    struct job *job = worker->waiting;

    worker->waiting = job->next;
    job->bell = worker->bell;
    job->listener = worker->listener;
    if (job->ops->begin && !job->ops->begin(app, job))
        free_job(job);
    else if (start_thread(job))
        worker->running = job;
    else
        conclude(app, job);
}

bool worker_advance(struct app *app)
{
    struct worker *worker = &app->worker;
    bool has_news = false;

    bell_clear(&worker->bell);
    if (worker->running && worker->running->has_ended) {
        take_result(app);
        has_news = true;
    }
    for (; !worker->running && worker->waiting; has_news = true)
        start_next(app);
    return has_news;
}

void *worker_add(struct app *app, const struct job_ops *ops, size_t size, enum job_rank rank,
                 const char *activity)
{
    struct worker *worker = &app->worker;
    struct job *job = calloc(1, size);
    struct job **link = &worker->waiting;

    if (!job) {
        app_say(app, ROLE_ERROR, "%s: out of memory", activity);
        return NULL;
    }
    job->ops = ops;
    job->rank = rank;
    job->activity = activity;
    drop_waiting(worker, JOB_IDLE);
    if (worker->running && worker->running->rank == JOB_IDLE && !worker->running->should_stop)
        worker->running->should_stop = worker->running->has_given_way = true;
    while (*link)
        link = &(*link)->next;
    *link = job;
    return job;
}

static const struct job *next_live(const struct worker *worker, const struct job *job)
{
    if (!job && worker->running && !worker->running->should_stop)
        return worker->running;
    return !job || job == worker->running ? worker->waiting : job->next;
}

bool worker_has(const struct worker *worker, const struct job_ops *ops)
{
    const struct job *job = next_live(worker, NULL);

    while (job && job->ops != ops)
        job = next_live(worker, job);
    return job != NULL;
}

bool worker_has_sequence(const struct worker *worker)
{
    const struct job *job = next_live(worker, NULL);

    while (job && job->rank != JOB_IN_SEQUENCE)
        job = next_live(worker, job);
    return job != NULL;
}

const char *worker_awaited(const struct app *app, unsigned *percent)
{
    const struct job *job = next_live(&app->worker, NULL);

    if (!job || (job->ops->is_awaited && !job->ops->is_awaited(app)))
        return NULL;
    *percent = job->percent;
    return job->activity;
}

void worker_cancel(struct app *app)
{
    struct worker *worker = &app->worker;
    const bool is_running = worker->running && !worker->running->should_stop;

    if (is_running)
        worker->running->should_stop = true;
    else if (worker->waiting)
        worker->waiting->should_stop = true;
    if (drop_waiting(worker, JOB_IN_SEQUENCE))
        app_say(app, ROLE_NOTE, "Stopped; the commands that were waiting were not run");
}

static bool ends_soon(const struct job *job)
{
    const int64_t deadline_ns = monotonic_ns() + LONGEST_WAIT_AT_CLOSE_NS;
    struct pollfd bell = {.fd = job->bell.descriptor, .events = POLLIN};

    for (int64_t left_ns; !job->has_ended && (left_ns = deadline_ns - monotonic_ns()) > 0;) {
        wait_for_sources(&bell, 1, left_ns, NULL);
        bell_clear(&job->bell);
    }
    return job->has_ended;
}

bool worker_close(struct app *app)
{
    struct worker *worker = &app->worker;

    for (enum job_rank rank = 0; rank <= JOB_IDLE; rank++)
        drop_waiting(worker, rank);
    if (worker->running) {
        worker->running->should_stop = true;
        worker->has_given_up = worker->has_given_up || !ends_soon(worker->running);
        if (worker->has_given_up)
            return false;
        take_result(app);
    }
    bell_close(&worker->bell);
    return true;
}
