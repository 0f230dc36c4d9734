/* scratch.h - files for one test, in a directory that the runner removes, pass or fail. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* An absolute path that no other test uses. Nothing is there yet. */
const char *scratch_path(const char *name);

/* These write or replace a file, and return its path. */
const char *scratch_file(const char *name, const void *bytes, size_t size);
const char *scratch_song(const char *name, const char *source);

/* All of any file, with a zero byte after it. `size` may be NULL. */
const char *file_contents(const char *path, size_t *size);

/* For the runner. */
bool scratch_create(void);
void scratch_remove(void);
