#include "system/machine.h"

#include <dlfcn.h>
#include <unistd.h>

#include "support/suite.h"
#include "system/shared_library.h"

TEST_WITH_FALLBACK(the_processors_are_among_those_online)
{
    ck_assert_uint_ge(machine_count_processors(), 1);
    ck_assert_uint_le(machine_count_processors(), sysconf(_SC_NPROCESSORS_ONLN));
}

TEST(a_missing_library_is_reported_by_its_proper_name)
{
    ck_assert_ptr_null(shared_library_open("libmidiscope-none.so.7"));
    EXPECT_CONTAINS(dlerror(), "libmidiscope-none.so.7");
}

#ifdef HAVE_ZLIB
TEST(a_library_is_found_where_its_version_is_counted_differently)
{
    void *library = shared_library_open("libz.so.999");

    ck_assert(library && dlsym(library, "inflate"));
}
#endif
