/* changes.h - asking for a repair: by the options of `fix`, or as the cure of a finding. */
#pragma once

#include "check/finding.h"

struct app;

/* Takes the options of `fix`. */
bool changes_fix(struct app *app, const char *words, struct failure *failure);

/* The one that was just explained at the foot, or else the one selected in Findings; or NULL. */
const struct finding *changes_selected_finding(const struct app *app);
bool changes_can_cure(const struct app *app, const struct finding *finding);
void changes_cure_selected(struct app *app);
