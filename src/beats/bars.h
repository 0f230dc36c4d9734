/* bars.h - the meter and the bar lines of a section, weighed against those of its file. */
#pragma once

#include "beats/beats.h"
#include "beats/meter.h"

/* Both kinds of change were found on a bar line. */
enum section_start {
    STARTS_ANYWHERE,
    STARTS_AT_CHANGE,
    STARTS_AFTER_WRONG_METER
};

/* The cell of the file's first bar line in a span. */
double first_stated_line(struct cell_span span, const struct meter_change *stated);

/* Sets a section's signature, bar line, folds and confidence. `stated` is in force in its cells. */
void section_judge_bars(struct section *section, struct cell_span span,
                        const struct meter_change *stated, enum section_start start);
