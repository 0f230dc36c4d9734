/* worker.h - slow jobs, run one at a time on a thread beside the screen's.
 *
 * A job only reads songs, and gives its result to the screen when it is whole. Songs are replaced
 * and freed only by the `finish` of a job, when no other runs. So neither thread needs a lock.
 */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "base/progress.h"
#include "system/bell.h"

struct app;
struct job;

/* Only `run` is called on the worker's thread, and it cannot see the app. Any may be NULL, but
 * `run` and `finish` only if `begin` is always false. */
struct job_ops {
    bool (*begin)(struct app *app, struct job *job); /* false if there is nothing to run */
    bool (*run)(struct job *job, const struct progress *progress);
    void (*finish)(struct app *app, struct job *job);
    void (*fail)(struct app *app, struct job *job); /* also when the user has stopped it */
    void (*free)(struct job *job);                  /* what it holds, whatever became of it */

    /* Whether the foot shows its progress, and Esc stops it. NULL means always. */
    bool (*is_awaited)(const struct app *app);
};

enum job_rank {
    JOB_IN_SEQUENCE, /* it builds on those of this rank before it, and is dropped if one fails */
    JOB_INDEPENDENT,
    JOB_IDLE /* it is dropped, without a word, as soon as there is another */
};

/* The first member of a larger struct on the heap, which has the job's input and result. */
struct job {
    const struct job_ops *ops;
    const char *activity; /* such as "Checking" */
    enum job_rank rank;
    struct failure failure;

    /* The rest is the worker's own. */
    struct job *next;
    pthread_t thread;
    struct bell bell;
    const struct progress *listener;
    atomic_uint percent;
    atomic_bool should_stop;
    atomic_bool has_ended;
    bool has_succeeded;
    bool has_given_way;
};

struct worker {
    struct job *running;
    struct job *waiting;
    struct bell bell;                /* rings when the running job has news */
    const struct progress *listener; /* NULL, or called on the job's thread at each report */
    bool has_given_up;               /* on a job that did not answer */
};

bool worker_open(struct worker *worker, struct failure *failure);

/* Stops all jobs; it may be called twice. False if one does not answer, as when a network drive
 * hangs: what that job reads must then not be freed. */
bool worker_close(struct app *app);

/* Adds a zeroed job of `size` bytes, which the caller fills in before the next worker_advance.
 * When memory runs out it says so, and returns NULL. */
void *worker_add(struct app *app, const struct job_ops *ops, size_t size, enum job_rank rank,
                 const char *activity);

/* Takes the result of a job that has ended, and starts the next. True if either happened. */
bool worker_advance(struct app *app);

static inline bool worker_is_busy(const struct worker *worker)
{
    return worker->running || worker->waiting;
}

/* These two look at the jobs that wait, and the one that runs unless it has been told to stop. */
bool worker_has(const struct worker *worker, const struct job_ops *ops);
bool worker_has_sequence(const struct worker *worker);

/* The activity that the user is waiting for, or NULL. */
const char *worker_awaited(const struct app *app, unsigned *percent);

/* Stops that job, and drops the sequence that waits. */
void worker_cancel(struct app *app);
