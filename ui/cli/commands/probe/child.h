/* child.h - a user's shell command, run on a file under a time limit. */
#pragma once

#include "base/text.h"

struct child_plan {
    const char *command; /* {} stands for `input_path`, and {out} for `output_path` */
    const char *input_path;
    const char *output_path;
    const char *stdout_path;
    const char *stderr_path;
    int64_t limit_ns;
};

enum child_ending {
    CHILD_EXITED,
    CHILD_WAS_SIGNALLED,
    CHILD_TOOK_TOO_LONG,
    CHILD_WROTE_TOO_MUCH,
    CHILD_WAS_INTERRUPTED /* because this program was asked to quit */
};

struct child_result {
    enum child_ending ending;
    int number; /* the status, or the signal */
};

/* Signals must be held. The paths never pass through the shell's parser, and whatever the command
 * started is ended with it if it has to be stopped. */
bool child_run(const struct child_plan *plan, struct child_result *result, struct failure *failure);
