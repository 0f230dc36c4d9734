#include "base/library.h"

#include <dlfcn.h>
#include <string.h>

#include "system/shared_library.h"

bool library_load(const char *file, const struct library_function *functions, size_t count,
                  void *table, struct failure *failure)
{
    void *library = shared_library_open(file);

    if (!library)
        return FAIL(failure, "cannot load %s", dlerror());
    for (size_t i = 0; i < count; i++) {
        void *function = dlsym(library, functions[i].name);

        if (!function)
            return FAIL(failure, "%s lacks %s", file, functions[i].name);
        memcpy((char *)table + functions[i].offset, &function, sizeof function);
    }
    return true;
}

void library_ignore_alsa_report(const char *file, int line, const char *function, int error,
                                const char *format, ...)
{
    (void)file;
    (void)line;
    (void)function;
    (void)error;
    (void)format;
}
