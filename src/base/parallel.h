/* parallel.h - one function on several threads. */
#pragma once

#include <stddef.h>

enum {
    PARALLEL_MAX_WORKERS = 8
};

/* Calls `work` once for each worker, numbered from 0, waits for all, and returns how many there
 * were: at least the calling thread, and at most `wanted` or the processors at hand. The workers
 * must share the job out among themselves. */
size_t parallel_run(size_t wanted, void (*work)(void *context, size_t worker), void *context);
