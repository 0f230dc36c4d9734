/* answer.h - what a program made of one probe file, and how far a player is from that.
 *
 * An answer is a length or some notes. Starts, ends and bars are each compared in their own order,
 * so keys are not needed, and a player that reorders notes needs no pairing.
 */
#pragma once

#include "evidence/evidence.h"
#include "player/rendition.h"
#include "probe/probe_file.h"

enum {
    MOST_ANSWER_NOTES = 3 * MOST_PROBE_NOTES
};

/* Each array ascends. */
struct played_notes {
    double starts[MOST_ANSWER_NOTES];
    double ends[MOST_ANSWER_NOTES];
    double places[MOST_ANSWER_NOTES]; /* the bar, and the beat as a small part of it */
    size_t count;                     /* if this is too many, the arrays hold the first */
};

struct answer {
    const struct probe_file *file;
    enum evidence_kind kind;
    bool is_length;
    bool has_ends;
    bool has_bars;
    bool has_beats;
    bool is_unit_assumed;

    double length_seconds;
    struct played_notes notes;

    double within_seconds;
    double coarseness_seconds;         /* what its own clock or ticks may add to that */
    uint32_t export_ticks_per_quarter; /* 0 unless it is an exported song */
};

/* The length that a program gave as its answer, in seconds; NAN if it gave none. */
double evidence_length_seconds(const struct evidence *evidence);

/* A library gives -1 when it fails. Only a misread SMPTE division gives a true length below 0. */
bool is_error_value(const struct probe_file *file, double length_seconds);

/* Evidence gives a length, notes, both or neither. Returns how many; 0 also if memory runs out. */
size_t answers_of_evidence(struct answer answers[2], const struct probe_file *file,
                           const struct evidence *evidence);

/* Replaces what was answered by what a rendition would answer in the same form. */
void answer_as_played(struct answer *answer, struct rendition *rendition);

struct answer_miss {
    double seconds; /* the worst, after the best lead-in; infinite if notes are missing or extra */
    double lead_in_seconds;
    bool is_in_bars;
    bool is_in_lead_in; /* the opening silence is gone, or is there and should not be */
};

struct answer_miss answer_miss(const struct answer *answer, struct rendition *rendition);

/* Chooses the overhead or tail of a rendition. False if this answer cannot tell it. */
bool answer_fit(const struct answer *answer, struct rendition *rendition);
