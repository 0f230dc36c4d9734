#include "system/machine.h"

#include <sched.h>
#include <sys/mman.h>
#include <unistd.h>

#include "system/plain_posix.h"

#ifdef __linux__
#include <sys/prctl.h>
#include <sys/resource.h>
#endif

enum {
    HUGE_PAGE_BYTES = 2 << 20,
    BACKGROUND_NICENESS = 10
};

size_t machine_count_processors(void)
{
#ifdef __linux__
    cpu_set_t allowed;

    if (!wants_plain_posix() && sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
    const long count = sysconf(_SC_NPROCESSORS_ONLN);

    return count > 0 ? (size_t)count : 1;
}

void machine_prefer_huge_pages(uint8_t *bytes, size_t size)
{
    const size_t lead = -(uintptr_t)bytes % HUGE_PAGE_BYTES;

    if (size < lead + HUGE_PAGE_BYTES || wants_plain_posix())
        return;
#ifdef MADV_HUGEPAGE
    madvise(bytes + lead, (size - lead) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES, MADV_HUGEPAGE);
#endif
}

void machine_prefer_exact_waking(void)
{
#ifdef __linux__
    if (!wants_plain_posix())
        prctl(PR_SET_TIMERSLACK, 1UL);
#endif
}

/* Elsewhere the niceness belongs to the whole process. */
void machine_prefer_other_threads(void)
{
#ifdef __linux__
    if (!wants_plain_posix())
        setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + BACKGROUND_NICENESS);
#endif
}
