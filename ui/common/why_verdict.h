/* why_verdict.h - what a diagnosis has found, in sentences. It must have an observation. */
#pragma once

#include "diagnose/diagnosis.h"

/* The verdict. It names a player only if it has no rival, and says so if that may be chance. */
void add_diagnosis_headline(struct text *text, const struct diagnosis *diagnosis);

/* A sentence on those that fit besides the simplest, if there are any. It starts with a space. */
void add_other_fits(struct text *text, const struct diagnosis *diagnosis);

/* "12 ms", or "1.5 bars". */
void add_miss(struct text *text, const struct fit *fit);

/* What in the song leads to that, and how far it can be trusted. It may append nothing. */
void add_diagnosis_reasons(struct text *text, const struct diagnosis *diagnosis);
