/* map_diff.h - where the tempo or the meter of two songs differs, quarter note for quarter note. */
#pragma once

#include "timeline/song.h"

struct map_difference {
    struct position a; /* the same quarter in each song, with what is in force there */
    struct position b;
    bool is_in_tempo;
    bool is_in_meter;
};

/* Start with `{.a = first, .b = second}`. */
struct map_diff {
    const struct song *a;
    const struct song *b;
    size_t a_passed;
    size_t b_passed;
    struct map_difference last;
};

/* The next change in either song that leaves them apart in what it changes. */
bool map_diff_next(struct map_diff *diff, struct map_difference *difference);

struct map_counts {
    size_t in_tempo;
    size_t in_meter;
    size_t in_either;
};

struct map_counts map_diff_count(const struct song *a, const struct song *b);
