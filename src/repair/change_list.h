/* change_list.h - what a repair changes, counted and put into words. */
#pragma once

#include "check/finding.h"

/* The changes that answer no finding, and have only a count. */
enum repair_extra {
    REPAIR_DUPLICATE_MAP_EVENTS,
    REPAIR_DELAYED_EVENTS,
    REPAIR_REHOUSED_EVENTS,
    REPAIR_JOINED_PACKETS,
    REPAIR_ADJUSTED_TEMPOS,
    REPAIR_CROWDED_MAP_EVENTS,
    REPAIR_TRIMMED_MAP_EVENTS,
    REPAIR_MOVED_SIGNATURES,
    REPAIR_EXTRA_COUNT
};

/* A zeroed list is empty. */
struct change_list {
    uint32_t mended[FINDING_CODE_COUNT];    /* how often each code's `mend` was done */
    uint32_t requested[FINDING_CODE_COUNT]; /* and its `request` */
    uint32_t extras[REPAIR_EXTRA_COUNT];
    struct text lines; /* one for each other change, worded like a `mend`, and the extras */
};

/* The damage that writing the song again mends. */
void change_list_count_damage(struct change_list *changes, const struct song *song);

/* Adds the changes to the song's wrapper and header, and words the extras. */
void change_list_end(struct change_list *changes, const struct song *song,
                     const struct song *fixed);

/* A line for each change. */
void change_list_add_lines(struct text *out, const struct change_list *changes);

/* The port that all tracks share once they are merged. */
uint8_t merged_port(const struct song *song);
