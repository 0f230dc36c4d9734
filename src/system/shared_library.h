/* shared_library.h - finding a library under the name that this system gives it. */
#pragma once

/* As dlopen, given the name that the library has on Linux: "libz.so.1". */
void *shared_library_open(const char *linux_name);
