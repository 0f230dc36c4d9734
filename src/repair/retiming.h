/* retiming.h - where each tick of a song lies in its repaired file.
 *
 * Each tick is converted from the start of the song and rounded once, so errors never add up.
 */
#pragma once

#include "repair/edit.h"
#include "timeline/song.h"

struct retiming {
    const struct tempo_map *source;
    uint16_t ticks_per_quarter; /* of the new file; 0 if no tick moves */
    uint32_t baked_tempo;       /* 0 if the tempo map is kept */
    uint64_t last_tick;         /* of the source: later events are drawn back to it */
};

struct retiming retiming_for(const struct song *song, const struct edit_list *edits);

/* Never falls as `tick` rises, so events keep their order. */
uint64_t retime(const struct retiming *retiming, uint64_t tick);
