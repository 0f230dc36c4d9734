/* retiming.h - where each tick of a song lies in its repaired file.
 *
 * Each tick is converted from the start of the song and rounded once, so errors never add up.
 */
#pragma once

#include "repair/edit.h"
#include "timeline/song.h"

/* Ticks that are dropped. Their events move to where it was. */
struct cut {
    uint64_t tick;
    uint64_t end_tick;
    uint64_t ticks_cut_before;
};

/* One has either cuts or a new division, since the tempo map does not know of cuts. */
struct retiming {
    const struct tempo_map *source;
    const struct tempo_map *target; /* one under which events keep their seconds; or NULL */
    uint16_t ticks_per_quarter;     /* of the new file; 0 to keep ticks their size */
    uint32_t baked_tempo;           /* 0 if the tempo map is kept */
    uint64_t last_tick;             /* of the source: later events are drawn back to it */
    ARRAY(struct cut) cuts;         /* in order */
};

/* One that moves nothing. */
struct retiming retiming_of(const struct song *song);

/* Takes the division and the baking of the tempo from the edits. */
void retiming_rescale(struct retiming *retiming, const struct song *song,
                      const struct edit_list *edits);

/* False when memory runs out. */
bool retiming_cut(struct retiming *retiming, uint64_t tick, uint64_t end_tick);

/* Never falls as `tick` rises, so events keep their order. */
uint64_t retime(const struct retiming *retiming, uint64_t tick);
