/* time_unit.h - what the times in a table count. */
#pragma once

enum time_unit {
    UNIT_SECONDS,
    UNIT_MILLISECONDS,
    UNIT_MICROSECONDS,
    UNIT_SAMPLES,
    UNIT_UNSTATED
};
