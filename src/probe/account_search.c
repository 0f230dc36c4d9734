#include "probe/account_search.h"

struct search {
    struct trial *trial;
    struct best_theories *best;
    bool has_length;
    bool has_bars;
};

/* A close fit is no chance, so it beats a simpler account that fits coarsely. With a fitted number
 * it may be chance. */
static unsigned cost_of(enum closeness closeness, const struct account *account)
{
    return (2U * account_is_fitted(account) + closeness) * 1000 + account_complexity(account);
}

static unsigned best_cost(const struct best_theories *best)
{
    return best->count == 0 ? UINT16_MAX : cost_of(best->closeness, &best->items[0].account);
}

static bool try_form(const struct search *search, struct account account)
{
    struct best_theories *best = search->best;

    if (cost_of(FITS_CLOSELY, &account) > best_cost(best) || !account_is_possible(&account))
        return false;

    const struct theory theory = trial_fit(search->trial, account, best->explained);
    const enum closeness closeness = trial_closeness(search->trial, &theory, best->explained);

    if (closeness == DOES_NOT_FIT || cost_of(closeness, &account) > best_cost(best))
        return false;
    if (cost_of(closeness, &account) < best_cost(best))
        best->count = 0;
    best->closeness = closeness;
    if (best->count < MOST_TIED_THEORIES)
        best->items[best->count++] = theory;
    return closeness == FITS_CLOSELY;
}

static void try_account(const struct search *search, struct account account)
{
    account.takes_other_forms = false;
    if (try_form(search, account) || !account_has_other_form(&account))
        return;
    account.takes_other_forms = true;
    try_form(search, account);
}

static void try_with_each_ending(const struct search *search, struct account account)
{
    try_account(search, account);
    for (size_t i = 0; search->has_length && i < player_count; i++) {
        if (player_is_ending(&players[i]))
            try_account(search, account_with(account, &players[i]));
    }
}

/* The first mistake after `after` that files with ticks to a quarter can show; NULL after the last.
 */
static const struct player *next_mistake(const struct search *search, const struct player *after)
{
    while (++after < players + player_count) {
        if (!player_is_ending(after) && after->reach != REACHES_SMPTE &&
            (after->errs != ERRS_IN_BARS || search->has_bars))
            return after;
    }
    return NULL;
}

static void try_adding_one(const struct search *search, struct account account)
{
    for (const struct player *next = account.parts[account.count - 1];
         (next = next_mistake(search, next));)
        try_with_each_ending(search, account_with(account, next));
}

/* Among three mistakes, some would fit a length or two by chance. */
static void try_metrical(const struct search *search)
{
    try_with_each_ending(search, account_of(CORRECT_PLAYER));
    try_adding_one(search, account_of(CORRECT_PLAYER));
    for (const struct player *first = CORRECT_PLAYER; (first = next_mistake(search, first));)
        try_adding_one(search, account_of(first));
    if (search->has_length || search->best->count > 0)
        return;
    for (const struct player *first = CORRECT_PLAYER; (first = next_mistake(search, first));) {
        for (const struct player *second = first; (second = next_mistake(search, second));) {
            const struct account pair = account_with(account_of(first), second);

            if (account_is_possible(&pair))
                try_adding_one(search, pair);
        }
    }
}

static void try_smpte(const struct search *search, const struct best_theories *metrical)
{
    for (size_t i = 0; i < metrical->count; i++) {
        const struct account account = metrical->items[i].account;

        try_account(search, account);
        for (const struct player *player = players + 1; player < players + player_count; player++) {
            if (player->reach == REACHES_SMPTE ||
                (metrical->explained == 0 && player->reach == REACHES_ALL))
                try_account(search, account_with(account, player));
        }
    }
}

void account_search(struct trial *trial, struct best_theories *best)
{
    struct best_theories metrical = {0};
    struct search search = {trial, &metrical, false, false};

    *best = (struct best_theories){0};
    for (size_t i = 0; i < trial->answer_count; i++) {
        const struct answer *answer = &trial->answers[i];

        best->explained |= 1U << i;
        metrical.explained |= (unsigned)!answer->file->song.time.tempo.division.is_smpte << i;
        search.has_length |= answer->is_length;
        search.has_bars |= answer->has_bars;
    }
    try_metrical(&search);
    search.best = best;
    try_smpte(&search, &metrical);
    if (best->count == 0)
        *best = metrical;
    if (best->count == 0 || best->explained == 0)
        *best = (struct best_theories){0};
}
