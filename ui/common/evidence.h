/* evidence.h - what in a song trips a player up, in words. */
#pragma once

#include "player/rendition.h"

/* Appends sentences, each after a space: " It misses 2 tempo events in track 3, the first at bar
 * 9." They follow from how the player's row is made, so a new row needs nothing here. */
void evidence_add(struct text *text, struct rendition *rendition);

/* "A player that ignores every tempo event" */
void add_player_that(struct text *text, const struct player *player);

/* "`midiscope explain NAME` gives the cure." */
void add_pointer_to_cure(struct text *text, const struct player *player);
