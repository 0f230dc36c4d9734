/* values.h - the numbers, rhythms and pitches that a token can spell.
 *
 * Each reader takes the whole of a string. Times are exact; only pitches are floating point.
 */
#pragma once

#include "base/ratio.h"
#include "score/segment.h"

enum {
    DEEPEST_NESTING = 32, /* of brackets and powers in a pitch */
    MIDDLE_C_KEY = 60
};

enum reading {
    READING_GOOD,
    READING_NONSENSE,
    READING_NEGATIVE,
    READING_ZERO_DENOMINATOR,
    READING_TOO_LARGE,
    READING_TOO_DEEP
};

/* "12", "12.5", "12." or ".5", from the front of `*input`, moving past it. */
enum reading value_take_decimal(const char **input, struct ratio *value);

/* A decimal, a fraction "3/8" or a mixed number "1+1/4". */
enum reading value_read_number(const char *token, struct ratio *value);

/* A token of a timeline: a position or a length, in beats. */
enum reading value_read_beats(const char *token, enum spine_kind timeline, struct ratio *beats);

/* A ratio to `reference`, or cents, a frequency or a key. Both are in MIDI keys. */
enum reading value_read_pitch(const char *token, double reference, double *pitch);

/* "D4", "Bb2+30c" or "110z", in MIDI keys. */
enum reading value_read_reference(const char *token, double *pitch);
