/* wait.h - waiting on descriptors. Use this, not poll, which on macOS cannot watch a terminal. */
#pragma once

#include <poll.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define WAIT_FOREVER INT64_MAX

/* As ppoll, for POLLIN and POLLOUT. `mask` may be NULL. */
int wait_for_sources(struct pollfd *sources, size_t count, int64_t wait_ns, const sigset_t *mask);

/* Whether a read or a write would return at once. A signal handler may ask. */
bool descriptor_is_ready(int descriptor, short event);

/* Whether its other end has closed, or its device has gone. */
bool descriptor_has_hung_up(int descriptor);

/* A new descriptor that is readable once this output has hung up. -1 where there is none: only the
 * next write then tells. */
int descriptor_watch_for_hang_up(int descriptor);
