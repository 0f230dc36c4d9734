/* overlay.h - the times at which notes are expected, laid over the attacks of some audio.
 *
 * It says how well they match and after what delay, and follows any drift that is left.
 */
#pragma once

#include "base/fourier.h"
#include "evidence/attacks.h"

/* Times in any order, with how loud each note is, from 0 to 1. */
struct expected_notes {
    const double *seconds;
    const float *loudness;
    size_t count;
};

struct overlay {
    const struct attacks *attacks;
    struct fourier fourier;
    struct bin *heard; /* the spectrum of the attacks */
    float *pattern;    /* by frame: how strong an attack the notes last laid should make */
    size_t pattern_count;
    double heard_norm;
};

/* Notes later than `longest_seconds` count as not heard. After a failure there is nothing to
 * close. */
bool overlay_open(struct overlay *overlay, const struct attacks *attacks, double longest_seconds,
                  struct failure *failure);
void overlay_close(struct overlay *overlay);

struct match {
    double score; /* the cosine between what is expected and what is heard: 1 at best */
    double delay_seconds;
};

/* At the delay that does best. */
struct match overlay_match(struct overlay *overlay, struct expected_notes notes);

/* Of the notes last matched: whether clear attacks are heard around a time, and yet not on them. */
bool overlay_is_lost_at(const struct overlay *overlay, double seconds);

/* Fills in how much later than expected each note is heard, by a path that may bend at a cost.
 * `delays` has room for each. False when memory runs out. */
bool overlay_follow(struct overlay *overlay, struct expected_notes notes, double delay_seconds,
                    double *delays);
