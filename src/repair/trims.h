/* trims.h - the silences that edits drop: at the start, in the middle and at the end. */
#pragma once

#include "check/silence.h"
#include "repair/new_maps.h"

/* In the ticks of the song. A zeroed one is empty. */
struct silences {
    struct span_list spans; /* in order: those that are to lose their whole bars */
    uint64_t last_tick;     /* where the song is to end */
};

/* Before any tick has moved. The caller frees `spans`, even after a failure. */
bool silences_find(struct silences *silences, const struct new_maps *maps);

/* These two add to a move that the maps have yet to take, and list what they cut. */
bool trims_cut_bars(struct move *cuts, const struct new_maps *maps,
                    const struct silences *silences);
bool trims_cut_ending(struct move *cuts, struct new_maps *maps, uint64_t last_tick);

/* "1.500 s of silence" */
void add_silence(struct text *out, const struct time_map *time, struct tick_span span);
