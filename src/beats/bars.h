/* bars.h - the bars that some accents make, held against those of the file. */
#pragma once

#include "beats/beats.h"
#include "beats/meter.h"

/* Sets a section's signature, bar line, folds and confidence. `stated` is in force in its cells. */
void section_judge_bars(struct section *section, struct cell_span span,
                        const struct meter_change *stated);
