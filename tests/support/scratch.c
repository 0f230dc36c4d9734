#include "support/scratch.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

#include "support/songs.h"
#include "support/suite.h"

static char root[PATH_MAX];

bool scratch_create(void)
{
    const char *parent = getenv("TMPDIR");

    snprintf(root, sizeof root, "%s/midiscope-tests-XXXXXX",
             parent && *parent == '/' ? parent : "/tmp");
    return mkdtemp(root) != NULL;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status;
    (void)kind;
    (void)place;
    return remove(path);
}

void scratch_remove(void)
{
    nftw(root, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

const char *scratch_path(const char *name)
{
    static char directory[sizeof root + sizeof "/XXXXXX"];

    if (directory[0] == '\0') {
        snprintf(directory, sizeof directory, "%s/XXXXXX", root);
        EXPECT(mkdtemp(directory) != NULL);
    }
    return test_format("%s/%s", directory, name);
}

const char *scratch_file(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");

    EXPECT_THAT(file != NULL, "%s: %s", path, strerror(errno));
    EXPECT(size == 0 || fwrite(bytes, size, 1, file) == 1);
    EXPECT(fclose(file) == 0);
    return path;
}

const char *scratch_song(const char *name, const char *source)
{
    const struct text *bytes = assembled(source);

    return scratch_file(name, bytes->bytes, bytes->length);
}

const char *file_contents(const char *path, size_t *size)
{
    struct text *contents = test_text();
    FILE *file = fopen(path, "rb");
    char block[BUFSIZ];

    EXPECT_THAT(file != NULL, "%s: %s", path, strerror(errno));
    while (!feof(file) && !ferror(file))
        text_add_bytes(contents, block, fread(block, 1, sizeof block, file));
    EXPECT(!ferror(file));
    fclose(file);
    if (size)
        *size = contents->length;
    return text_string(contents);
}
