/* passages.h - finding the notes of one list in another, at the same speed but at any delay.
 *
 * A passage is a run of notes that both lists have. An excerpt is one passage, and a jump lies
 * between two.
 */
#pragma once

#include "diff/note_list.h"

/* Fills in a span for each note of A. One that lies in no passage is expected before all of B.
 * Starts are the same if they are within `near_seconds`. False if there is no passage at all. */
bool forecast_by_passages(const struct note_list *a, const struct note_list *b, double near_seconds,
                          struct span *forecast);

/* In how many places of `whole` the opening passage of `part` lies equally well. */
uint32_t count_places(const struct note_list *part, const struct note_list *whole,
                      double near_seconds);
