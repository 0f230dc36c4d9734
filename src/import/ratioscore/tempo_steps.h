/* tempo_steps.h - a score's tempo in exact fractions, to turn beats into microseconds and back. */
#pragma once

#include "import/ratioscore/notation.h"

struct tempo_step {
    struct ratio beat;
    struct ratio us; /* from the start to `beat` */
    struct ratio us_per_beat;
    uint32_t origin;
};

/* By ascending beat, from 0. */
struct tempo_steps {
    struct tempo_step *items;
    size_t count;
    size_t capacity;
};

/* False when memory runs out. Free the list either way. */
bool tempo_steps_build(struct tempo_steps *steps, const struct notation *notation);

/* The time of a beat if this step held throughout. */
struct ratio tempo_step_us_at(const struct tempo_step *step, struct ratio beat);

struct ratio tempo_steps_us_at(const struct tempo_steps *steps, struct ratio beat);
struct ratio tempo_steps_beat_at(const struct tempo_steps *steps, struct ratio us);
