/* account.h - an account of a program: the mistakes that it makes at once.
 *
 * Players are made of stages that know nothing of each other, so several are played as one by
 * merging their rows.
 */
#pragma once

#include "player/player.h"

enum {
    MOST_MISTAKES = 4
};

struct account {
    const struct player *parts[MOST_MISTAKES]; /* `correct` stands only alone */
    size_t count;
    bool takes_other_forms; /* of those parts that have one */
};

static inline struct account account_of(const struct player *player)
{
    return (struct account){.parts = {player}, .count = 1};
}

/* There must be room. */
struct account account_with(struct account account, const struct player *player);

bool account_has(const struct account *account, const struct player *player);
bool account_has_other_form(const struct account *account);
bool account_is_fitted(const struct account *account);

/* False if two parts decide the same thing, or cannot be played together. */
bool account_is_possible(const struct account *account);

/* The one player that does what the parts do to files of one kind of division. */
struct player account_merged(const struct account *account, bool is_smpte);

/* Lower is simpler: `correct`, another ending, one mistake, more mistakes, and last those with a
 * fitted number, where a tail is simpler than oversleeping. */
unsigned account_complexity(const struct account *account);

/* "last-tempo + rounds-bpm" */
void account_add_names(struct text *text, const struct account *account);
