/* sound_change.h - the last word on whether a rewrite has kept what is heard. */
#pragma once

#include "repair/retiming.h"

struct sound_change {
    uint32_t note_count;     /* with another program, or over three ticks from where they belong */
    uint32_t vanished_count; /* that had a length, and have none */
    uint64_t first_tick;     /* of the former, in the old song */
};

/* False when memory runs out. */
bool sound_change_find(struct sound_change *change, const struct song *before,
                       const struct song *after, const struct retiming *retiming);
