/* observation.h - what a user saw a program do: "end@3:12.5", or "tick=1920@bar=2:2". */
#pragma once

#include "player/rendition.h"

struct observation {
    struct position position;
    struct ratio seconds;
    struct ratio within_seconds; /* half a unit of the last digit typed, and at least 0.5 ms */

    uint64_t bar;
    uint64_t beat; /* 0 if none was given */

    bool is_length; /* the position was given as `end` */
    bool is_of_bar;
    bool has_own_within; /* a caller has replaced `within_seconds` */
};

/* The failure names what is wrong, but does not repeat `input`. */
bool observation_parse(const struct song *song, const char *input, struct observation *observation,
                       struct failure *failure);

/* How far a player is from it, in seconds or in bars. Of several tracks the nearest counts. */
struct ratio observation_miss(const struct observation *observation, struct rendition *rendition);

static inline bool observation_allows(const struct observation *observation, struct ratio miss)
{
    return observation->is_of_bar ? miss.numerator == 0
                                  : ratio_compare(miss, observation->within_seconds) <= 0;
}

/* Chooses a rendition's overhead or tail, if it has one, to suit those that are times. */
void observations_fit(const struct observation *observations, size_t count,
                      struct rendition *rendition);
