/* files.h - giving a file its name only when it is whole. A failure sets errno. */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

/* Opens for writing a file that vanishes unless it is named. -1 where there are no such files. */
int file_open_nameless(const char *directory, mode_t mode);
bool file_give_name(int nameless, const char *path);

/* Fails with EEXIST if the new name is taken, even at the last moment. */
bool file_rename_without_replacing(const char *old_path, const char *new_path);
