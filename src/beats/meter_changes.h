/* meter_changes.h - where the bars of a song change their length, or their lines jump. */
#pragma once

#include "beats/meter.h"

/* Finds the first cell after such a change, or `span.end`. `line` is a cell that is thought to
 * start a bar, or NAN. False when memory runs out. */
bool meter_find_change(struct cell_span span, double line, size_t *cell);
