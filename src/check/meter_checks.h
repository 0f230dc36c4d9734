/* meter_checks.h - time signatures that are missing, at odds, misplaced or misspelled. */
#pragma once

#include "check/map_walk.h"

void check_signature_event(struct finding_log *log, const struct map_walk *walk);
void check_first_signature(struct finding_log *log, const struct song *song);

/* Whether the first bar is a short one with a signature of its own. */
bool song_has_pickup(const struct song *song);

/* These two take the tick of a change of meter inside a bar. The first gives the signature of the
 * bar that it cuts short, or false if that is no whole number of 16ths. */
bool short_bar_before(const struct song *song, uint64_t tick, struct signature *signature);
struct ratio nearest_bar_line_quarter(const struct song *song, uint64_t tick);
