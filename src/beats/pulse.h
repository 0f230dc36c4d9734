/* pulse.h - the steady pulses in a list of onsets.
 *
 * A pulse is the shortest step that most notes keep, often an eighth or a sixteenth. It is the
 * strongest peak of the onsets' spectrum, and it lasts for as long as the notes stay in step with
 * it.
 */
#pragma once

#include "beats/onsets.h"

enum {
    MOST_PULSES = 12,
    LEAST_ONSETS = 24 /* with fewer, nothing can be said */
};

struct onset_span {
    const struct onset *items;
    size_t count;
};

struct pulse {
    struct onset_span onsets;
    double period;
    double origin;  /* the time of one pulse */
    double fit;     /* 1 if every onset is on it or on a simple part of it; about 0 by chance */
    double scatter; /* the median distance of an onset from there */
};

struct pulse_list {
    struct pulse items[MOST_PULSES]; /* in order */
    size_t count;
    bool is_out_of_memory;
};

struct pulse_list pulses_find(struct onset_span onsets);

/* How strongly the onsets keep a period, from 0 to 1, and when. */
struct resonance {
    double strength;
    double in_step; /* the part of it that has a pulse at time 0; negative if against that */
    double origin;
};

struct resonance resonance_at(struct onset_span onsets, double period);

static inline double onset_span_length(struct onset_span onsets)
{
    return onsets.count > 0 ? onsets.items[onsets.count - 1].time - onsets.items[0].time : 0;
}
