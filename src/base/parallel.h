/* parallel.h - starting a thread, and one function on several threads. */
#pragma once

#include <pthread.h>
#include <stddef.h>

enum {
    PARALLEL_MAX_WORKERS = 8,
    THREAD_FULL_STACK_BYTES = 8 << 20 /* as the first thread has; musl and macOS give far less */
};

/* As pthread_create. The thread gets no signal but those of its own crash. */
int thread_start(pthread_t *thread, size_t stack_bytes, void *(*run)(void *context), void *context);

/* Calls `work` once for each worker, numbered from 0, waits for all, and returns how many there
 * were: at least the calling thread, and at most `wanted` or the processors at hand. The workers
 * must share the job out among themselves. */
size_t parallel_run(size_t wanted, void (*work)(void *context, size_t worker), void *context);
