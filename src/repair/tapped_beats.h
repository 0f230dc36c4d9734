/* tapped_beats.h - the bars and quarters that a user's taps stand for. */
#pragma once

#include "repair/beat_maps.h"
#include "repair/taps.h"

void tapped_beats_plan(struct beat_maps *maps, const struct tap_list *taps,
                       const struct song *song);
