#include "system/bell.h"

#include <fcntl.h>
#include <unistd.h>

bool bell_open(struct bell *bell)
{
    int ends[2];

    *bell = (struct bell){-1, -1};
    if (pipe(ends) != 0)
        return false;
    for (int i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
    }
    *bell = (struct bell){ends[0], ends[1]};
    return true;
}

void bell_close(struct bell *bell)
{
    if (bell->descriptor >= 0) {
        close(bell->descriptor);
        close(bell->rope);
    }
    *bell = (struct bell){-1, -1};
}

/* A full pipe is a bell that already rings. */
void bell_ring(const struct bell *bell)
{
    (void)!write(bell->rope, "", 1);
}

void bell_clear(const struct bell *bell)
{
    char rings[256];

    while (read(bell->descriptor, rings, sizeof rings) == (ssize_t)sizeof rings)
        continue;
}
