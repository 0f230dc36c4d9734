/* combination.h - the mistakes that one program makes at once, with their numbers.
 *
 * Players are made of stages that know nothing of each other, so several are played as one by
 * merging their rows.
 */
#pragma once

#include "player/player.h"

enum {
    MOST_MISTAKES = 4
};

/* Of the player that oversleeps. */
#define USUAL_OVERHEAD_SECONDS ratio_of(1, 1000)
#define MOST_OVERHEAD_SECONDS ratio_of(5, 1000)

/* Of the player that adds a tail. */
#define USUAL_TAIL_SECONDS ratio_whole(2)
#define TAIL_SCATTER_SECONDS ratio_of(60, 1000) /* of real programs, around the usual tail */
#define MOST_TAIL_SECONDS ratio_whole(5)

struct combination {
    const struct player *parts[MOST_MISTAKES]; /* `correct` stands only alone */
    size_t count;
    bool takes_other_forms; /* of those parts that have one */
    struct ratio overhead_seconds;
    struct ratio tail_seconds;
};

static inline struct combination combination_of(const struct player *player)
{
    return (struct combination){.parts = {player},
                                .count = 1,
                                .overhead_seconds = USUAL_OVERHEAD_SECONDS,
                                .tail_seconds = USUAL_TAIL_SECONDS};
}

/* There must be room. */
struct combination combination_with(struct combination combination, const struct player *player);

bool combination_has(const struct combination *combination, const struct player *player);
unsigned combination_count(const struct combination *combination,
                           bool (*is_counted)(const struct player *player));
bool combination_has_other_form(const struct combination *combination);
bool combination_is_fitted(const struct combination *combination);
bool combination_has_tail(const struct combination *combination);

/* An ending is no mistake. */
unsigned combination_mistake_count(const struct combination *combination);

/* False if two parts decide the same thing, or cannot be played together. */
bool combination_is_possible(const struct combination *combination);

/* The one player that does what the parts do to files of one kind of division. */
struct player combination_merged(const struct combination *combination, bool is_smpte);

/* Lower is simpler: `correct`, another ending, one mistake, more mistakes, and last those with a
 * fitted number, where a tail is simpler than oversleeping. */
unsigned combination_complexity(const struct combination *combination);

/* "last-tempo + rounds-bpm" */
void combination_add_names(struct text *text, const struct combination *combination);
