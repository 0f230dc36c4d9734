/* meter_checks.h - time signatures that are missing, at odds, misplaced or misspelled. */
#pragma once

#include "check/map_walk.h"

void check_signature_event(struct finding_log *log, const struct map_walk *walk);
void check_first_signature(struct finding_log *log, const struct song *song);
