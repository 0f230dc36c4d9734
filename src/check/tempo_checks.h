/* tempo_checks.h - tempos that are missing, late, at odds or hard to believe. */
#pragma once

#include "check/map_walk.h"

void check_tempo_event(struct finding_log *log, const struct map_walk *walk);
void check_first_tempo(struct finding_log *log, const struct song *song);
void check_sysex_tempos(struct finding_log *log, const struct song *song);

/* Whether the tempo of a finding follows another on its tick. */
bool tempo_shares_tick(const struct song *song, const struct finding *finding);

/* The tempo that was meant, if the value is one in these units; else 0. */
uint32_t tempo_if_bpm(uint32_t stored);
uint32_t tempo_if_milliseconds(uint32_t stored);

/* Whether notes start before the first tempo event, and that is not the default. */
bool tempo_comes_late(const struct song *song);

/* "500000 (120 qpm)" */
void tempo_add(struct text *out, uint32_t us_per_quarter);
