/* chance.h - how likely it is that some explanation fits what was seen by luck.
 *
 * A program with an unknown fault could as well have been off by rather more, or rather less. The
 * chance is the share of those readings that the known explanations cover.
 */
#pragma once

#include "diagnose/observation.h"

enum {
    MOST_MISSES_KEPT = 64
};

/* The explanations of one kind that come near what was seen. Those that miss alike count once. */
struct near_misses {
    double kept[MOST_MISSES_KEPT];
    size_t count;
};

struct chances {
    const struct observation *observations;
    size_t observation_count;
    struct rendition *correct;
    struct near_misses of_one_mistake; /* with any ending but a tail */
    struct near_misses of_two_mistakes;
    struct near_misses of_fitted;
};

/* For each explanation that is tried, before any number of it is fitted. */
void chances_add(struct chances *chances, struct rendition *tried);

/* Whether what was seen is wrong at two places or more. */
bool chances_have_two_errors(const struct chances *chances);

/* An estimate, which may exceed 1, for an explanation that fits. A number that was free to take any
 * value uses up one of the times seen. */
double chance_of_fitting(const struct chances *chances, const struct combination *combination,
                         bool has_free_number);
