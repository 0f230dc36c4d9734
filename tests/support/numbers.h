/* numbers.h - exact values as strings, which last until the test ends, for readable assertions. */
#pragma once

#include "support/suite.h"
#include "time/position.h"

#define EXPECT_RATIO(actual, expected)                                                             \
    EXPECT_THAT(ratio_compare(actual, expected) == 0, "%s is %s, not %s", #actual,                 \
                fraction_of(actual), fraction_of(expected))

/* "25/6" */
const char *fraction_of(struct ratio value);

/* "4.166667", "2.5" */
const char *decimal_of(struct ratio value);

/* "2:1:16" */
const char *bar_beat_of(struct position position);

/* "00:01:00;02" */
const char *label_of(struct timecode timecode);
