/* diagnosis.h - the players, ranked against what a user saw. It must not move once made. */
#pragma once

#include "diagnose/observation.h"
#include "player/survey.h"

enum {
    MOST_PAIRS = 24, /* of those that fit, so many are kept */
    MOST_SUSPECTS = MOST_PLAYERS + MOST_PAIRS
};

struct suspect {
    struct player_report *report;
    struct ratio error; /* its worst miss */
    bool is_error_in_bars;
    bool fits;
};

struct diagnosis {
    struct survey survey;
    const struct observation *observations;
    size_t observation_count;

    /* Every player, and the pairs of them that fit. Those that fit come first: the simplest
     * account, and of equally simple ones the nearest. Without observations they keep the table's
     * order. */
    struct suspect *suspects;
    size_t suspect_count;

    /* Pairs are tried only when no single player fits without a fitted number. */
    struct player_report *pairs;
    bool has_untried_pairs; /* the song is too large for them all */
};

/* The observations must outlive it. False when memory runs out, or it is stopped. */
bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count,
                    const struct progress *progress);
void diagnosis_free(struct diagnosis *diagnosis);

static inline const struct account *suspect_account(const struct suspect *suspect)
{
    return &suspect->report->rendition.account;
}

/* Of a pair, the first. */
static inline const struct player *suspect_player(const struct suspect *suspect)
{
    return suspect->report->rendition.player;
}

/* Whether it fits and is worth naming. Beside `correct`, that takes a fault somewhere in the
 * song, of the kind that was looked for: in times, or in bars. */
bool diagnosis_names(const struct diagnosis *diagnosis, const struct suspect *suspect);

/* How many fit and are as simple as the first. */
size_t diagnosis_tie_count(const struct diagnosis *diagnosis);

/* Whether the times seen are of two places or more. */
bool diagnosis_has_two_times(const struct diagnosis *diagnosis);
