/* bell.h - waking a thread that waits on descriptors. */
#pragma once

#include <stdbool.h>

struct bell {
    int descriptor; /* readable from a ring until bell_clear */
    int rope;
};

/* False, with errno set, on failure; closing it is then harmless. */
bool bell_open(struct bell *bell);
void bell_close(struct bell *bell);

/* It never waits, so an audio thread or a signal handler may call it. */
void bell_ring(const struct bell *bell);
void bell_clear(const struct bell *bell);
