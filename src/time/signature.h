/* signature.h - a time signature, and the rates that a tempo has under it. */
#pragma once

#include "base/ratio.h"
#include "base/text.h"

enum {
    CLOCKS_PER_QUARTER = 24,
    CLOCKS_PER_SONG_POSITION = 6,
    MICROSECONDS_PER_SECOND = 1000000,
    MICROSECONDS_PER_MINUTE = 60 * MICROSECONDS_PER_SECOND,
    DEFAULT_US_PER_QUARTER = 500000,
    LONGEST_US_PER_QUARTER = 0xFFFFFF,
    SIGNATURE_MAX_POWER = 7
};

/* The four bytes of the event: nn, dd, cc and bb. */
struct signature {
    uint8_t numerator;
    uint8_t denominator_power;
    uint8_t clocks_per_click;
    uint8_t notated_32nds_per_quarter;
};

#define DEFAULT_SIGNATURE ((struct signature){4, 2, CLOCKS_PER_QUARTER, 8})

/* From the event's data. Without nn and dd it is unusable; cc and bb have defaults. */
struct signature signature_read(const uint8_t *data, uint32_t size);

/* With a click on the felt beat. */
struct signature signature_of(uint8_t numerator, uint8_t denominator_power);

/* A short bar, in beats no longer than those of the bars after it. */
struct signature signature_of_sixteenths(unsigned count, struct signature next);

bool signature_is_usable(struct signature signature);

/* Whether they make the same bars, whatever their clicks. */
bool signature_same_meter(struct signature a, struct signature b);

/* "6/8"; an unusable power is spelled out, as in "6/2^8". */
void signature_add(struct text *text, struct signature signature);

/* The rest take a usable signature and a tempo above 0. */
static inline struct ratio signature_beat_quarters(struct signature signature)
{
    return ratio_of(4, 1 << signature.denominator_power);
}

static inline struct ratio signature_bar_quarters(struct signature signature)
{
    return ratio_times(signature_beat_quarters(signature), signature.numerator);
}

/* Whether its click is a whole number of beats, and its bar a whole number of clicks. */
bool signature_click_fits(struct signature signature);

struct ratio quarters_per_minute(uint32_t us_per_quarter);
struct ratio beats_per_minute(uint32_t us_per_quarter, struct signature signature);

/* A cc of 0 is taken for a click on each quarter. */
struct ratio clicks_per_minute(uint32_t us_per_quarter, struct signature signature);

/* Quarters a minute, "500000us", or beats of another length a minute, as in "3/8=60". */
bool tempo_parse(const char *typed, uint32_t *us_per_quarter, struct failure *failure);

/* "3/4", with a click on the felt beat. */
bool signature_parse(const char *typed, struct signature *signature, struct failure *failure);
