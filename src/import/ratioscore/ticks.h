/* ticks.h - the MIDI ticks and tempos that stand in for a score's exact time.
 *
 * A beat stays a whole number of ticks, so notes keep their place in the bar. MIDI's tempo is a
 * whole number of microseconds, though, and that rounding would add up. So before an event could
 * be 0.1 ms out, the tempo is rounded the other way for a while.
 */
#pragma once

#include "import/ratioscore/tempo_steps.h"

struct tick_scale {
    uint16_t division;
    uint32_t quarters_per_beat; /* a power of two */
    bool is_exact;              /* no position is rounded */
};

/* For events at these beats. */
struct tick_scale tick_scale_choose(const struct tempo_steps *steps, const struct ratio *beats,
                                    size_t count);

uint64_t tick_scale_round(struct tick_scale scale, struct ratio beat);

/* Adds the tempo events to a draft that has all its others, and its end. */
void ticks_add_tempos(struct draft *draft, const struct tempo_steps *steps,
                      struct tick_scale scale);
