/* onsets.h - a bounded sample of a song's notes, and the moments at which they start.
 *
 * All that src/beats finds is an estimate, so it works in doubles.
 */
#pragma once

#include "timeline/song.h"

enum {
    SAMPLE_MOST_NOTES = 16384,
    SAMPLE_MOST_SECONDS = 1200
};

struct sampled_note {
    uint64_t tick;
    double quarter;
    double seconds;
    float length_quarters; /* to the next release of its key and channel */
    uint16_t track;
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
};

struct note_span {
    const struct sampled_note *items;
    size_t count;
};

struct note_sample {
    ARRAY(struct sampled_note) notes; /* the first of the song, by start */
    bool is_partial;
};

/* False when memory runs out. The caller frees `notes` either way. */
bool note_sample_take(struct note_sample *sample, const struct song *song);

double quarter_at_tick(const struct song *song, uint64_t tick);

/* What notes are timed by. Its unit is about a second either way, so that one set of limits serves.
 */
struct axis {
    const struct song *song;
    double per_quarter; /* the quarters of the tempo map, at this mean length; 0 for true seconds */
};

static inline double axis_of_note(struct axis axis, const struct sampled_note *note)
{
    return axis.per_quarter > 0 ? note->quarter * axis.per_quarter : note->seconds;
}

/* Before the song's start, its first tempo is taken to hold. */
double axis_to_seconds(struct axis axis, double time);
double axis_from_seconds(struct axis axis, double seconds);

/* Cells are centred on origin + n x quarter / cells_per_quarter, along the axis. */
struct lattice {
    struct axis axis;
    double origin;
    double quarter;
    unsigned cells_per_quarter;
};

static inline double lattice_time(const struct lattice *lattice, double cell)
{
    return lattice->origin + cell * lattice->quarter / lattice->cells_per_quarter;
}

static inline double lattice_cell(const struct lattice *lattice, double time)
{
    return (time - lattice->origin) / lattice->quarter * lattice->cells_per_quarter;
}

/* Notes that start together. */
struct onset {
    double time;
    float weight;
    uint32_t first_note;
};

struct onset_list {
    struct onset *items;
    size_t count;
    size_t capacity;
};

/* Replaces what `onsets` holds. Any axis gives the same chords. False when memory runs out. */
bool onsets_gather(struct onset_list *onsets, struct note_span notes, struct axis axis);
