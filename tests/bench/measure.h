/* measure.h - timing other programs. Anything that goes wrong ends the benchmark. */
#pragma once

#include <stddef.h>
#include <sys/types.h>

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

struct cost {
    double milliseconds;
    double peak_mebibytes;
};

_Noreturn void give_up(const char *what);
double now_milliseconds(void);

/* Sorts `values`, and returns the one that so large a share of them do not exceed. */
double quantile(double *values, size_t count, double share);

/* Runs a command with its output discarded: the median time and the highest peak of memory. */
struct cost measure_command(const char *const *words, size_t runs);

/* Waits for a child that should end with status 0 or 1, and returns its peak of memory. */
double await_peak_mebibytes(pid_t child, const char *name);
