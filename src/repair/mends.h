/* mends.h - the repairs that move, add or change single events. */
#pragma once

#include "repair/workpiece.h"

/* Of the whole file, so it comes before any other step. */
bool mend_lost_bytes(struct workpiece *work);

/* Negative deltas, each finding with a `request` that the edits name, and stuck notes. */
bool mend_events(struct workpiece *work);
