/* diagnosis.h - the players, ranked against what a user saw. It must not move once made. */
#pragma once

#include "diagnose/chance.h"
#include "diagnose/trend.h"
#include "player/player_search.h"

enum {
    MOST_PAIRS = 24, /* of those that fit, so many are kept */
    MOST_RANKED = MOST_PLAYERS + MOST_PAIRS
};

/* How far the first of the fits can be trusted. */
enum certainty {
    CAUSE_UNKNOWN,    /* nothing fits, or only what would fit almost anything */
    CAUSE_HAS_RIVALS, /* another cause is about as good */
    CAUSE_POSSIBLE,   /* it has no rival, but too little was seen */
    CAUSE_SURE
};

struct diagnosis {
    struct survey survey;
    const struct observation *observations;
    size_t observation_count;

    /* Its fits are every player, and the pairs that fit. Without observations they keep the table's
     * order. */
    struct player_search search;
    struct chances chances;
    struct trend trend;
    enum certainty certainty;
};

/* The observations must outlive it. False when memory runs out, or it is stopped. */
bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count,
                    const struct progress *progress);
void diagnosis_free(struct diagnosis *diagnosis);

/* Whether it fits and is worth naming. Beside `correct`, that takes a fault somewhere in the
 * song, of the kind that was looked for: in times, or in bars. */
bool diagnosis_names(const struct diagnosis *diagnosis, const struct fit *fit);
size_t diagnosis_named_count(const struct diagnosis *diagnosis);

/* How many of the fits are about as good as the first, which is one of them. */
size_t diagnosis_leader_count(const struct diagnosis *diagnosis);

static inline bool diagnosis_is_sure_of(const struct diagnosis *diagnosis, const struct fit *fit)
{
    return diagnosis->certainty == CAUSE_SURE && fit == diagnosis->search.fits;
}

/* Whether the times seen are of two places or more. */
bool diagnosis_has_two_times(const struct diagnosis *diagnosis);
