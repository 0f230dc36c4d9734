/* failure.h - why something could not be done, as a sentence for the caller to show. */
#pragma once

#include <stdbool.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* The causes that a user can cure with an option or a command, which only ui/ knows by name. */
enum failure_cause {
    CAUSE_OTHER,
    CAUSE_FILE_EXISTS,
    CAUSE_SEVERAL_SEQUENCES,
    CAUSE_NO_PULSE,
    CAUSE_UNKNOWN_FINDING,
    CAUSE_UNKNOWN_PORT,
    CAUSE_PORT_ONLY_TAKES,
    CAUSE_PORT_ONLY_SENDS,
    CAUSE_UNKNOWN_UNIT,
    CAUSE_UNKNOWN_RATE,
    CAUSE_NOT_A_LIST,
    CAUSE_TOO_SMOOTH,
    CAUSE_NO_AUDIO,
    CAUSE_NO_SOUND_FONT,
    CAUSE_TOO_LONG,
    CAUSE_STOPPED,
    CAUSE_COUNT
};

struct failure {
    char message[512];
    enum failure_cause cause;
};

void failure_set(struct failure *failure, const char *format, ...) PRINTF_LIKE(2);

/* Records the reason and yields false, for `return FAIL(failure, ...)`. */
#define FAIL(failure, ...) (failure_set(failure, __VA_ARGS__), false)
#define FAIL_FOR(failure, why, ...)                                                                \
    (failure_set(failure, __VA_ARGS__), (failure)->cause = (why), false)
#define FAIL_NO_MEMORY(failure) FAIL(failure, "out of memory")
