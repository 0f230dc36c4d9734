/* tempo_checks.h - tempos that are missing, late, at odds or hard to believe. */
#pragma once

#include "check/map_walk.h"

void check_tempo_event(struct finding_log *log, const struct map_walk *walk);
void check_first_tempo(struct finding_log *log, const struct song *song);

/* Whether notes start before the first tempo event, and that is not the default. */
bool tempo_comes_late(const struct song *song);

/* "500000 (120 qpm)" */
void tempo_add(struct text *out, uint32_t us_per_quarter);
