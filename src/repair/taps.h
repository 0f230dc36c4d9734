/* taps.h - the times of beats that a user gives: a track of clicks, or a file of labels. */
#pragma once

#include "timeline/song.h"

struct tap {
    double seconds;
    bool is_downbeat;
};

/* Once read, it holds two or more, rising, and a tempo can span each gap. */
struct tap_list {
    struct tap *items;
    size_t count;
    size_t capacity;
};

/* `source` is "track=N" or a path. The caller frees the list, even after a failure. */
bool taps_read(struct tap_list *taps, const struct song *song, const char *source,
               struct failure *failure);

/* Times in samples are refused if their rate is 0. */
bool taps_from_labels(struct tap_list *taps, const struct buffer *file, uint32_t samples_per_second,
                      struct failure *failure);
