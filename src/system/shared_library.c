#include "system/shared_library.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

/* The name without a version is the last resort, as on FreeBSD, which counts versions its own way.
 * macOS does not look by itself where Homebrew and MacPorts put libraries. */
#ifdef __APPLE__
static const char *const folders[] = {"", "/opt/homebrew/lib/", "/usr/local/lib/",
                                      "/opt/local/lib/"};
#define NAME_FORMAT "%s%.*s%s.dylib"
#else
static const char *const folders[] = {""};
#define NAME_FORMAT "%s%.*s.so%s"
#endif

static void *open_version(const char *stem, int stem_length, const char *version)
{
    char path[PATH_MAX];
    void *library = NULL;

    for (size_t i = 0; i < sizeof folders / sizeof *folders && !library; i++) {
        snprintf(path, sizeof path, NAME_FORMAT, folders[i], stem_length, stem, version);
        library = dlopen(path, RTLD_LAZY);
    }
    return library;
}

/* The last try repeats the first, so that dlerror speaks of the proper name. */
void *shared_library_open(const char *linux_name)
{
    const int stem_length = (int)strcspn(linux_name, ".");
    const char *version = strrchr(linux_name, '.');
    void *library = open_version(linux_name, stem_length, version);

    if (!library)
        library = open_version(linux_name, stem_length, "");
    return library ? library : open_version(linux_name, stem_length, version);
}
