#include "bench/measure.h"

#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "base/array.h"

enum {
    MOST_RUNS = 256
};

void give_up(const char *what)
{
    fprintf(stderr, "bench: %s failed\n", what);
    exit(2);
}

double now_milliseconds(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static int compare_values(const void *first, const void *second)
{
    return ORDER_OF(*(const double *)first, *(const double *)second);
}

double quantile(double *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, compare_values);
    return values[(size_t)(share * (double)(count - 1))];
}

double await_peak_mebibytes(pid_t child, const char *name)
{
    struct rusage usage;
    int status;

    if (wait4(child, &status, 0, &usage) != child || !WIFEXITED(status) || WEXITSTATUS(status) > 1)
        give_up(name);
    return (double)usage.ru_maxrss / 1024;
}

struct cost measure_command(const char *const *words, size_t runs)
{
    posix_spawn_file_actions_t actions;
    double times[MOST_RUNS];
    struct cost cost = {0};

    runs = CLAMP(runs, 1, MOST_RUNS);
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    for (size_t run = 0; run < runs; run++) {
        const double start = now_milliseconds();
        pid_t child;

        if (posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ) != 0)
            give_up(words[0]);

        const double peak = await_peak_mebibytes(child, words[0]);

        times[run] = now_milliseconds() - start;
        cost.peak_mebibytes = MAX(cost.peak_mebibytes, peak);
    }
    posix_spawn_file_actions_destroy(&actions);
    cost.milliseconds = quantile(times, runs, 0.5);
    return cost;
}
