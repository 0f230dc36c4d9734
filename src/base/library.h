/* library.h - a shared library, loaded when it is first needed.
 *
 * Linking to JACK, ALSA and uchardet would take every command several times as long to start.
 */
#pragma once

#include <stddef.h>

#include "base/failure.h"

struct library_function {
    const char *name;
    size_t offset; /* of its pointer in the caller's table */
};

/* `file` is its name on Linux. The library stays loaded, as it may have started threads. */
bool library_load(const char *file, const struct library_function *functions, size_t count,
                  void *table, struct failure *failure);

/* An error handler for ALSA, which would print lines of its own, even across the screen. */
void library_ignore_alsa_report(const char *file, int line, const char *function, int error,
                                const char *format, ...);
