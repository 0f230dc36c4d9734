/* save.h - writing a whole file so that nothing of the user's is lost.
 *
 * The contents reach the disk under no name, or a hidden one, and only then get theirs. A full disk
 * or a kill leaves the old file, or none.
 */
#pragma once

#include <stddef.h>

#include "base/failure.h"

struct save_target {
    const char *path;
    const char *input_path; /* never written over, by any name; NULL or "-" as the user gave it */
    bool may_replace;
};

/* Whether saving would be allowed, so that a long job can fail before it starts. */
bool save_is_allowed(const struct save_target *target, struct failure *failure);

/* Gives the next piece of a file; its size is 0 after the last. */
typedef bool save_source(void *context, const void **bytes, size_t *size, struct failure *failure);

/* For a file too large to hold. If the source fails, nothing is saved. */
bool save_pieces(const struct save_target *target, save_source *source, void *context,
                 struct failure *failure);

/* A device or FIFO at the path is written to, not replaced. */
bool save_file(const struct save_target *target, const void *bytes, size_t size,
               struct failure *failure);
