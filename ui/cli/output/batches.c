#include "cli/output/batches.h"

#include <errno.h>
#include <pthread.h>

#include "base/array.h"
#include "base/parallel.h"

enum {
    MOST_WORKERS = 4, /* more would only wait for the reader */
    BATCHES_WORTH_A_THREAD = 8,
    LONE_BATCH_BYTES = 1 << 14,
    LONGEST_HELD_EVENT_BYTES = 128
};

struct shared_batches {
    const struct batch_job *job;
    struct output *output;
    pthread_mutex_t lock;
    pthread_cond_t turn_has_passed;
    size_t batches_read;
    size_t batches_written;
};

static size_t read_batch(struct shared_batches *shared, void *items, size_t *number)
{
    const struct batch_job *job = shared->job;
    size_t count = 0;

    pthread_mutex_lock(&shared->lock);
    if (!items)
        shared->output->error = ENOMEM;
    else if (output_is_open(shared->output))
        count = job->read(job->context, items, job->batch_items);
    *number = shared->batches_read;
    shared->batches_read += count > 0;
    pthread_mutex_unlock(&shared->lock);
    return count;
}

static void await_turn(struct shared_batches *shared, size_t number, struct output *own)
{
    pthread_mutex_lock(&shared->lock);
    while (shared->batches_written != number)
        pthread_cond_wait(&shared->turn_has_passed, &shared->lock);
    own->error = shared->output->error;
    pthread_mutex_unlock(&shared->lock);
}

static void pass_turn(struct shared_batches *shared, const struct output *own)
{
    pthread_mutex_lock(&shared->lock);
    if (!output_is_open(own))
        shared->output->error = own->error;
    shared->batches_written++;
    pthread_cond_broadcast(&shared->turn_has_passed);
    pthread_mutex_unlock(&shared->lock);
}

bool events_must_wait(const void *events, size_t count)
{
    for (const struct event *event = events; count > 0; event++, count--) {
        if (event_is_text(event) || event->size > LONGEST_HELD_EVENT_BYTES)
            return true;
    }
    return false;
}

static void work(void *context, size_t worker)
{
    struct shared_batches *shared = context;
    const struct batch_job *job = shared->job;
    void *items = calloc(job->batch_items, job->item_bytes);
    struct output own = {.descriptor = shared->output->descriptor};
    size_t number;

    (void)worker;
    for (size_t count; (count = read_batch(shared, items, &number)) > 0;) {
        own.is_held = !job->must_wait || !job->must_wait(items, count);
        if (own.is_held)
            job->write(job->context, items, count, &own);
        await_turn(shared, number, &own);
        if (!own.is_held)
            job->write(job->context, items, count, &own);
        output_flush(&own);
        pass_turn(shared, &own);
    }
    text_free(&own.text);
    free(items);
}

static void work_alone(struct output *output, const struct batch_job *job)
{
    _Alignas(max_align_t) char items[LONE_BATCH_BYTES];

    for (size_t count;
         output_is_open(output) &&
         (count = job->read(job->context, items, sizeof items / job->item_bytes)) > 0;) {
        job->write(job->context, items, count, output);
        output_flush_if_full(output);
    }
}

void write_in_batches(struct output *output, const struct batch_job *job)
{
    const size_t workers =
        MIN(MOST_WORKERS, job->most_items / job->batch_items / BATCHES_WORTH_A_THREAD);
    struct shared_batches shared = {
        job, output, PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0, 0};

    if (workers > 1) {
        output_flush(output);
        parallel_run(workers, work, &shared);
    } else {
        work_alone(output, job);
    }
}
