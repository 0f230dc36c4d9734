/* score_checks.h - the flaws of a score or packing as findings, and what else is worth saying of a
 * score. */
#pragma once

#include "check/finding_log.h"
#include "score/flaw.h"

enum finding_code flaw_finding_code(enum flaw_kind kind);

void check_score(struct finding_log *log, const struct song *song);

/* Most findings about a score's rendering would blame the score for choices that are ours. */
bool finding_suits_score(enum finding_code code);

/* Moves a finding about an event of the rendering to that event's record or token. */
void finding_move_to_source(struct finding *finding, const struct song *song);
