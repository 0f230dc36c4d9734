/* change_list.h - what a repair changes, counted and put into words. */
#pragma once

#include "check/finding.h"
#include "repair/retiming.h"

/* The changes that answer no finding, and have only a count. */
enum repair_extra {
    REPAIR_DUPLICATE_MAP_EVENTS,
    REPAIR_ENDED_DRUM_HITS,
    REPAIR_JOINED_PACKETS,
    REPAIR_ADJUSTED_TEMPOS,
    REPAIR_CROWDED_MAP_EVENTS,
    REPAIR_TRIMMED_MAP_EVENTS,
    REPAIR_EXTRA_COUNT
};

/* A zeroed list is empty. */
struct change_list {
    uint32_t mended[FINDING_CODE_COUNT]; /* how often each code's `mend` was done */
    uint32_t extras[REPAIR_EXTRA_COUNT];
    struct text lines; /* one for each other change, worded like a `mend`, and the extras */
};

/* The damage that writing the song again mends, and the changes to its wrapper and header. */
void change_list_begin(struct change_list *changes, const struct song *song, uint16_t new_format,
                       uint16_t new_division);

/* `sequence` is the number to name the song by, or 0. */
void change_list_add_retiming(struct change_list *changes, const struct song *song,
                              const struct retiming *retiming, uint32_t sequence);

/* Words the extras. */
void change_list_end(struct change_list *changes, const struct song *song);
