/* tunes.h - a bass, chords and a melody with a known tempo and meter, under any maps. */
#pragma once

#include "support/random.h"

/* The file has 480 ticks to a quarter and 120 of those to a minute, so 960 to a second. */
struct tune {
    unsigned beats; /* to a bar */
    double qpm;
    const char *stated; /* "4/4", or NULL for no signature */
    double lead_in_seconds;
    double jitter_seconds;  /* the most, either way */
    double swing;           /* where in a beat its second eighth falls; 0 for the middle */
    double rubato;          /* the most that a beat is longer or shorter than the one before */
    double melody_slowness; /* of its track; 0 for none */
    unsigned other_beats;   /* to each of `other_bars` bars, from bar 17 */
    unsigned other_bars;
};

/* 48 bars, as a source for song_from or scratch_song. */
const char *tune_source(struct random *random, struct tune tune);
