/* monotonic.h - the machine's steady clock. */
#pragma once

#include <stdint.h>

#define NANOSECONDS_PER_SECOND INT64_C(1000000000)

int64_t monotonic_ns(void);
