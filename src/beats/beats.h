/* beats.h - the tempo and the meter that a song's notes keep, whatever its maps say.
 *
 * All of it is an estimate from a bounded sample, and the same on every run.
 */
#pragma once

#include "beats/drift.h"

enum {
    FOLD_MOST_STEPS = 32
};

enum keeping {
    KEEPS_FILES_GRID,
    KEEPS_OTHER_GRID,
    KEEPS_NO_GRID,
    KEEPS_UNKNOWN /* there are too few notes */
};

/* The accents of all bars, laid on one another. */
struct fold {
    float heights[FOLD_MOST_STEPS];
    size_t count; /* 0 if there is nothing to draw */
};

/* What the file has wrong. The first that applies explains the others. */
enum mismatch {
    MISMATCH_NONE,
    MISMATCH_TEMPO,
    MISMATCH_OFFSET,
    MISMATCH_METER,
    MISMATCH_DOWNBEAT
};

/* A part with one tempo and one meter. */
struct section {
    uint64_t tick;
    uint64_t first_note_tick;
    double first_note_seconds;
    double last_note_seconds;
    uint64_t end_tick;
    enum keeping keeping;
    enum mismatch mismatch;
    bool has_wrong_meter_too; /* besides an offset */
    bool is_continued;        /* only a tempo change of the file divides it from the one before */
    double confidence;        /* from 0 to 1 */

    /* Under a tempo map that bends, these are means. */
    double qpm;
    double stated_qpm;
    struct signature stated_signature;

    /* The best guesses, even when they are not sure. The lattice's origin is the first bar line. */
    struct lattice lattice;
    struct signature signature;
    struct signature runner_up; /* with a numerator of 0 if none is close */
    bool is_signature_sure;
    bool is_downbeat_sure;

    struct fold stated_fold;
    struct fold found_fold;
};

struct beats {
    ARRAY(struct section) sections; /* in order; there is at least one */
    struct drift_list drifts;       /* of tracks that the sections leave out */
    size_t note_count;              /* of the sample */
    bool is_partial;
};

struct beat_wish {
    double qpm;          /* 0 to find the tempo */
    bool is_approximate; /* it only chooses among a found tempo's half, double and the like */
};

/* False when memory runs out. Free it either way. */
bool beats_find(struct beats *beats, const struct song *song, struct beat_wish wish);
void beats_free(struct beats *beats);

/* The section that a tick lies in; NULL after the sample. */
const struct section *beats_section_at(const struct beats *beats, uint64_t tick);

/* "kept", "other", "free" or "unknown". */
const char *keeping_name(enum keeping keeping);

static inline bool section_has_pulse(const struct section *section)
{
    return section->keeping == KEEPS_FILES_GRID || section->keeping == KEEPS_OTHER_GRID;
}

/* Never 100, since it is an estimate. */
unsigned section_percent(const struct section *section);

/* When a found quarter falls, counted from the section's first bar line; and the reverse. */
double section_seconds(const struct section *section, double quarters);
double section_quarters(const struct section *section, double seconds);
