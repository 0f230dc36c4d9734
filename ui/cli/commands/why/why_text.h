/* why_text.h - the answers of `why`, for people. */
#pragma once

#include "cli/output/output.h"
#include "diagnose/diagnosis.h"

/* The players that get the song wrong, by how much, and from where. */
void write_survey(struct output *output, const struct survey *survey);

/* Which of them explain what was seen: a sentence first, and then the figures. */
void write_diagnosis(struct output *output, const struct diagnosis *diagnosis);
