#include "base/parallel.h"

#include <signal.h>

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

int thread_start(pthread_t *thread, size_t stack_bytes, void *(*run)(void *context), void *context)
{
    static const int crashes[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGSYS};
    pthread_attr_t attributes;
    sigset_t held;
    sigset_t before;
    int error = pthread_attr_init(&attributes);

    if (error != 0)
        return error;
    sigfillset(&held);
    for (size_t i = 0; i < COUNT_OF(crashes); i++)
        sigdelset(&held, crashes[i]);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    pthread_sigmask(SIG_SETMASK, &held, &before);
    error = pthread_create(thread, &attributes, run, context);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return error;
}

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
    size_t count = 1;

    for (; count < most; count++) {
        workers[count] = (struct worker){.work = work, .context = context, .number = count};
        if (thread_start(&workers[count].thread, WORKER_STACK_BYTES, run_worker, &workers[count]) !=
            0)
            break;
    }
    work(context, 0);
    for (size_t i = 1; i < count; i++)
        pthread_join(workers[i].thread, NULL);
    return count;
}
