/* accents.h - how much each step of a grid is like the start of a bar, and how the steps repeat. */
#pragma once

#include "beats/onsets.h"

/* The signs of a downbeat. None needs velocities or drums, though they help. */
enum cue {
    CUE_ONSET,
    CUE_CHORD_SIZE,
    CUE_LONGEST_NOTE,
    CUE_LOWEST_AROUND,
    CUE_HARMONY_OVER_1, /* how much it changes, between so many quarters before and after */
    CUE_HARMONY_OVER_2,
    CUE_HARMONY_OVER_4,
    CUE_NEW_PITCHES,
    CUE_KICK,
    CUE_SNARE,
    CUE_CRASH,
    CUE_LOUDNESS,
    CUE_ENTRY, /* of a part that has been silent */
    CUE_HELD_OVER,
    CUE_WAIT_AFTER,
    CUE_WAIT_IN_VOICE,
    CUE_COUNT
};

struct cell {
    float cues[CUE_COUNT]; /* each against its mean and spread over the grid */
    float accent;          /* their weighted sum: the log of the odds that it starts a bar */
    float surprise;        /* the accent, less the mean at its place in a quarter */
    uint64_t rhythm;       /* a bit for each kind of note that starts here */
    uint64_t motif;        /* for each step to a next note */
    uint64_t melody;       /* and for each pitch */
};

struct accents {
    struct lattice lattice; /* with its origin at the first cell */
    struct cell *cells;
    size_t count;
};

/* Of at least one note. False when memory runs out. The caller frees `cells` either way. */
bool accents_measure(struct accents *accents, struct lattice lattice, struct note_span notes);
