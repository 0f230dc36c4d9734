/* finding_marks.h - how a finding shows in the other panels. Each takes NULL for none. */
#pragma once

#include "tui/state/app.h"

enum role role_of_severity(enum severity severity);
enum glyph glyph_of_severity(enum severity severity);

/* In the gutter of a row, beside the playhead's place. */
void mark_finding(const struct pen *line, const struct finding *finding);

/* In the same place, and over it. */
void mark_breakpoint(const struct pen *line, bool is_set);

/* At the foot of the screen. */
void tell_finding(struct app *app, const struct finding *finding);
