/* alignment.h - a forecast for two performances whose speeds differ in no known way.
 *
 * It follows the longer list chord by chord, and keeps a few rival guesses at where the other has
 * got to. A guess pays for each note that it passes over and for each change of speed.
 */
#pragma once

#include "diff/note_list.h"

/* Fills in a span for each note of A. False when memory runs out, or it is stopped. */
bool forecast_by_alignment(const struct note_list *a, const struct note_list *b,
                           struct span *forecast, const struct progress *progress);
