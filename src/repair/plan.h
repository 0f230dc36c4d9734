/* plan.h - the order in which edits act on the maps of a song. Nothing is written here. */
#pragma once

#include "repair/new_maps.h"

/* Applies the workpiece's edits to maps that were just opened, and lists what they do. The maps are
 * then those of the new file: tidy, and in its ticks. */
bool plan_edits(struct new_maps *maps);
