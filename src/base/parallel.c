#include "base/parallel.h"

#include <pthread.h>

#include "base/array.h"
#include "system/machine.h"

enum {
    WORKER_STACK_BYTES = 512 * 1024
};

struct worker {
    pthread_t thread;
    void (*work)(void *context, size_t worker);
    void *context;
    size_t number;
};

static void *run_worker(void *argument)
{
    const struct worker *worker = argument;

    worker->work(worker->context, worker->number);
    return NULL;
}

size_t parallel_run(size_t wanted, void (*work)(void *context, size_t worker), void *context)
{
    const size_t processors = wanted > 1 ? machine_count_processors() : 1;
    const size_t most = MIN(MIN(wanted, processors), PARALLEL_MAX_WORKERS);
    struct worker workers[PARALLEL_MAX_WORKERS];
    pthread_attr_t attributes;
    size_t count = 1;

    if (most > 1 && pthread_attr_init(&attributes) == 0) {
        pthread_attr_setstacksize(&attributes, WORKER_STACK_BYTES);
        for (; count < most; count++) {
            workers[count] = (struct worker){.work = work, .context = context, .number = count};
            if (pthread_create(&workers[count].thread, &attributes, run_worker, &workers[count]) !=
                0)
                break;
        }
        pthread_attr_destroy(&attributes);
    }
    work(context, 0);
    for (size_t i = 1; i < count; i++)
        pthread_join(workers[i].thread, NULL);
    return count;
}
