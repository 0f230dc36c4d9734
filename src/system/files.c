#include "system/files.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "system/plain_posix.h"

#ifdef __linux__
#include <sys/syscall.h>
#endif

#define OPEN_FILES "/proc/self/fd"

/* Not every file system has nameless files, and naming one takes /proc. */
int file_open_nameless(const char *directory, mode_t mode)
{
#ifdef O_TMPFILE
    if (!wants_plain_posix() && access(OPEN_FILES, F_OK) == 0)
        return open(directory, O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
#endif
    (void)directory;
    (void)mode;
    errno = ENOTSUP;
    return -1;
}

bool file_give_name(int nameless, const char *path)
{
    char open_file[64];

    snprintf(open_file, sizeof open_file, OPEN_FILES "/%d", nameless);
    return linkat(AT_FDCWD, open_file, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

/* It also works on a file system without links, such as FAT. */
static bool rename_in_one_step(const char *old_path, const char *new_path)
{
#if defined(SYS_renameat2)
    const unsigned no_replace = 1; /* musl has neither the function nor the flag's name */

    return syscall(SYS_renameat2, AT_FDCWD, old_path, AT_FDCWD, new_path, no_replace) == 0;
#elif defined(RENAME_EXCL)
    return renamex_np(old_path, new_path, RENAME_EXCL) == 0;
#else
    (void)old_path;
    (void)new_path;
    return false;
#endif
}

bool file_rename_without_replacing(const char *old_path, const char *new_path)
{
    errno = 0;
    if (!wants_plain_posix() && rename_in_one_step(old_path, new_path))
        return true;
    if (errno == EEXIST || link(old_path, new_path) != 0)
        return false;
    unlink(old_path);
    return true;
}
