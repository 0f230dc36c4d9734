/* trend.h - the simplest line through the times that a user saw: seen = ratio x right + offset. */
#pragma once

#include "diagnose/observation.h"

/* In the order that they are tried. */
enum trend_kind {
    TREND_NO_TIMES,
    TREND_ONE_PLACE, /* either the offset or the ratio will do */
    TREND_CONTRADICTION,
    TREND_OFFSET,
    TREND_RATIO,
    TREND_LINE,
    TREND_CROOKED /* the line is only the nearest */
};

struct trend {
    enum trend_kind kind;
    struct ratio ratio; /* 0 if none can be told */
    struct ratio offset_seconds;
    bool is_video_ratio;  /* 1.001 or its inverse will do, and 1 will not */
    bool is_dotted_ratio; /* so will 1.5 or its inverse */
    bool is_round_ratio;  /* so will a number of thirds or twentieths, or its inverse */
};

struct trend trend_of(const struct observation *observations, size_t count);
