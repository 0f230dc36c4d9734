/* beats_faults.h - copies of a sound song, each with one fault put in. */
#pragma once

#include "support/random.h"
#include "timeline/song.h"

/* Zero is a plain copy. */
struct fault {
    struct signature signature; /* in the place of all the song's */
    unsigned quarters_late;
    uint16_t drifting_track;
    double slowness; /* of that track */

    /* A capture: the song is played at these tempos, a third each, and recorded at 120 in 4/4. */
    double qpm[3];
    double lead_in_seconds;
    double jitter_seconds; /* the standard deviation of each note */
    double rubato;         /* how far the tempo wanders from one eighth to the next */
};

void open_with_fault(struct song *copy, const struct song *song, struct fault fault,
                     struct random *random);
