/* plain_posix.h - doing without what only some systems have. */
#pragma once

#include <stdbool.h>
#include <stdlib.h>

#define PLAIN_POSIX_VARIABLE "MIDISCOPE_POSIX"

/* Whether this folder is to use its fallbacks, even where the system has something better. */
static inline bool wants_plain_posix(void)
{
    const char *value = getenv(PLAIN_POSIX_VARIABLE);

    return value && value[0] == '1';
}
