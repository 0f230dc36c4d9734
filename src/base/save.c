#include "base/save.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "system/files.h"

enum {
    NEW_FILE_MODE = 0666,
    MOST_NAME_TRIES = 100
};

struct draft {
    char path[PATH_MAX]; /* where it is bound, with any symbolic link followed */
    char directory[PATH_MAX];
    char name[PATH_MAX + 64]; /* "" while it has none */
    int descriptor;
};

static bool fail_to_write(struct failure *failure)
{
    return FAIL(failure, "cannot write: %s", strerror(errno));
}

static bool fail_as_existing(struct failure *failure)
{
    return FAIL_FOR(failure, CAUSE_FILE_EXISTS, "exists already");
}

static bool is_input(const struct save_target *target, const struct stat *output)
{
    struct stat input;

    return target->input_path &&
           (strcmp(target->input_path, "-") == 0 ? fstat(STDIN_FILENO, &input)
                                                 : stat(target->input_path, &input)) == 0 &&
           input.st_dev == output->st_dev && input.st_ino == output->st_ino;
}

static void find_directory(const char *path, char directory[PATH_MAX])
{
    char copy[PATH_MAX];

    snprintf(copy, sizeof copy, "%s", path);
    snprintf(directory, PATH_MAX, "%s", dirname(copy));
}

bool save_is_allowed(const struct save_target *target, struct failure *failure)
{
    char directory[PATH_MAX];
    struct stat status;

    if (stat(target->path, &status) != 0) {
        if (errno != ENOENT || target->path[0] == '\0')
            return fail_to_write(failure);
        find_directory(target->path, directory);
        return access(directory, W_OK | X_OK) == 0 || fail_to_write(failure);
    }
    if (S_ISDIR(status.st_mode))
        return FAIL(failure, "is a directory; name a file in it");
    if (S_ISREG(status.st_mode) && is_input(target, &status))
        return FAIL(failure, "is the input, which is never written over");
    return !S_ISREG(status.st_mode) || target->may_replace || fail_as_existing(failure);
}

static bool write_all(int descriptor, const char *bytes, size_t size)
{
    while (size > 0) {
        const ssize_t written = write(descriptor, bytes, size);

        if (written < 0 && errno != EINTR)
            return false;
        bytes += written < 0 ? 0 : written;
        size -= written < 0 ? 0 : (size_t)written;
    }
    return true;
}

static bool write_pieces(int descriptor, save_source *source, void *context,
                         struct failure *failure)
{
    const void *bytes;
    size_t size;

    do {
        if (!source(context, &bytes, &size, failure))
            return false;
        if (!write_all(descriptor, bytes, size))
            return fail_to_write(failure);
    } while (size > 0);
    return true;
}

/* Creates the draft under an unused name, or gives such a name to one that is open. */
static bool name_draft(struct draft *draft)
{
    for (int attempt = 0; attempt < MOST_NAME_TRIES; attempt++) {
        snprintf(draft->name, sizeof draft->name, "%s/.midiscope-%d-%d", draft->directory,
                 (int)getpid(), attempt);
        if (draft->descriptor >= 0) {
            if (file_give_name(draft->descriptor, draft->name))
                return true;
        } else {
            draft->descriptor =
                open(draft->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
            if (draft->descriptor >= 0)
                return true;
        }
        if (errno != EEXIST)
            break;
    }
    draft->name[0] = '\0';
    return false;
}

static bool open_draft(struct draft *draft)
{
    draft->descriptor = file_open_nameless(draft->directory, NEW_FILE_MODE);
    return draft->descriptor >= 0 || name_draft(draft);
}

/* A file may have appeared since it was looked for, so the last step itself must not replace. */
static bool move_into_place(const struct draft *draft, bool may_replace)
{
    return may_replace ? rename(draft->name, draft->path) == 0
                       : file_rename_without_replacing(draft->name, draft->path);
}

static bool write_through_draft(const struct save_target *target, save_source *source,
                                void *context, struct failure *failure)
{
    struct draft draft = {.descriptor = -1};
    struct stat old;

    if (!realpath(target->path, draft.path))
        snprintf(draft.path, sizeof draft.path, "%s", target->path);
    find_directory(draft.path, draft.directory);
    if (!open_draft(&draft))
        return fail_to_write(failure);
    if (stat(draft.path, &old) == 0)
        fchmod(draft.descriptor, old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO));

    const bool is_written = write_pieces(draft.descriptor, source, context, failure);
    const bool is_saved = is_written && fsync(draft.descriptor) == 0 &&
                          (draft.name[0] != '\0' || name_draft(&draft)) &&
                          move_into_place(&draft, target->may_replace);

    if (is_written && !is_saved && errno == EEXIST)
        fail_as_existing(failure);
    else if (is_written && !is_saved)
        fail_to_write(failure);
    close(draft.descriptor);
    if (!is_saved && draft.name[0] != '\0')
        unlink(draft.name);
    return is_saved;
}

bool save_pieces(const struct save_target *target, save_source *source, void *context,
                 struct failure *failure)
{
    struct stat status;

    if (!save_is_allowed(target, failure))
        return false;
    if (stat(target->path, &status) != 0 || S_ISREG(status.st_mode))
        return write_through_draft(target, source, context, failure);

    const int descriptor = open(target->path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    const bool is_written = descriptor >= 0 ? write_pieces(descriptor, source, context, failure)
                                            : fail_to_write(failure);

    if (descriptor >= 0)
        close(descriptor);
    return is_written;
}

struct whole_file {
    const void *bytes;
    size_t size;
};

static bool give_whole(void *context, const void **bytes, size_t *size, struct failure *failure)
{
    struct whole_file *file = context;

    (void)failure;
    *bytes = file->bytes;
    *size = file->size;
    file->size = 0;
    return true;
}

bool save_file(const struct save_target *target, const void *bytes, size_t size,
               struct failure *failure)
{
    return save_pieces(target, give_whole, &(struct whole_file){bytes, size}, failure);
}
