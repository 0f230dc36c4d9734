/* evidence.h - what in a song trips a player up, in words. */
#pragma once

#include "player/rendition.h"

/* Appends sentences, each after a space: " It misses 2 tempo events in track 3, the first at bar
 * 9." They follow from how the player's row is made, so a new row needs nothing here. */
void evidence_add(struct text *text, struct rendition *rendition);

/* "A player that ignores every tempo event" */
void add_combination_that(struct text *text, const struct combination *combination);

/* "`midiscope explain NAME` gives the cure." */
void add_pointer_to_cures(struct text *text, const struct combination *combination);

/* A sentence on times that are 1.001 times too long or too short. */
void add_video_ratio(struct text *text, bool is_slow);
