/* failure.h - why something could not be done, as a sentence for the caller to show. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

struct failure {
    char message[512];
};

void failure_set(struct failure *failure, const char *format, ...) PRINTF_LIKE(2);

/* Records the reason and yields false, for `return FAIL(failure, ...)`. */
#define FAIL(failure, ...) (failure_set(failure, __VA_ARGS__), false)
#define FAIL_NO_MEMORY(failure) FAIL(failure, "out of memory")
