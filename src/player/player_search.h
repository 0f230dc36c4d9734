/* player_search.h - the simplest players, alone or combined, that fit what a program did.
 *
 * The caller says how far a combination misses. One more mistake is tried only while it could
 * do better than what has been found.
 */
#pragma once

#include "player/survey.h"

enum {
    MOST_FITS = 2 * MOST_PLAYERS
};

enum closeness {
    FITS_CLOSELY,
    FITS_COARSELY, /* only by allowing for the steps of a clock, or for uneven sleep */
    DOES_NOT_FIT
};

struct fit {
    struct combination combination;
    struct player_report *report; /* with a survey: the song as it plays it */
    size_t number;                /* in the order of trying */

    struct ratio miss; /* the worst; in seconds, unless it is in bars */
    double lead_in_seconds;
    enum closeness closeness;
    bool is_miss_in_bars;
    bool has_usual_number; /* it is fitted, but would fit with the number that programs have */
    bool is_by_chance;     /* it fits, but so loosely that it explains nothing */
};

static inline bool does_fit(const struct fit *fit)
{
    return fit->closeness != DOES_NOT_FIT;
}

/* Of a combination, the first. */
static inline const struct player *fit_player(const struct fit *fit)
{
    return fit->combination.parts[0];
}

struct player_search {
    /* Of the song that was played. Then only players that get it wrong are combined, and for a huge
     * song only the cheap ones. With NULL, the measure plays its own songs. */
    struct survey *survey;
    size_t most_mistakes;
    size_t most_kept;          /* of the combinations of several; at most MOST_PLAYERS */
    bool tries_endings_always; /* with each mistake, even if another mistake fits alone */

    /* The first says whether a combination is worth trying, and may look at `fits`. The second
     * fills in the closeness and the miss, after it has chosen any fitted number: in the report's
     * rendition if there is one. It is false on a failure. */
    bool (*admits)(const struct player_search *search, const struct combination *combination);
    bool (*measure)(const struct player_search *search, struct fit *fit);
    void *context;

    /* Each single player that was tried, and the simplest combinations that fit. The best rank
     * comes first, and within it the nearest. */
    struct fit fits[MOST_FITS];
    size_t count;
    bool has_left_some_out; /* the song is too large for them all */

    struct progress progress;
    size_t tried_count;
    uint64_t work;
};

/* These two are false when memory runs out, or they are stopped. The second tries only `base`, and
 * that with each player added. */
bool player_search_run(struct player_search *search, const struct progress *progress);
bool player_search_around(struct player_search *search, struct combination base);

/* Needed only after a caller has changed the fits. */
void player_search_sort(struct player_search *search);
void player_search_free(struct player_search *search);

/* Lower is better. A close fit is no chance, so it beats a simpler one that is coarse. With a
 * fitted number it may be chance. */
unsigned fit_rank(const struct fit *fit);

/* How many fit and have the rank of the first. */
size_t player_search_tie_count(const struct player_search *search);
