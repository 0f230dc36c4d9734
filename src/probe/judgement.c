#include "probe/judgement.h"

#include <math.h>

const char *const verdict_names[VERDICT_COUNT] = {"found", "possible", "cleared", "untested"};

/* The answers that were given, and those that a correct program would give in the same form. */
struct court {
    struct trial given;
    struct trial right;
    struct answer right_answers[MOST_ANSWERS];
    struct judgement *judgement;
};

static bool fits(struct trial *trial, struct theory theory, answer_set answers,
                 enum closeness least)
{
    return trial_closeness(trial, &theory, answers) <= least;
}

static bool fits_alone(struct trial *trial, const struct player *player, answer_set answers)
{
    return fits(trial, theory_of(account_of(player)), answers, FITS_COARSELY);
}

static bool is_hidden_by_the_best(struct court *court, const struct player *player)
{
    const struct best_theories *best = &court->judgement->best;
    struct theory theory = best->items[0];

    if (theory.account.count == MOST_MISTAKES)
        return false;
    if (player_is_fitted(player))
        theory = theory_of(theory.account);
    theory.account = account_with(theory.account, player);
    return account_is_possible(&theory.account) &&
           fits(&court->given, theory, best->explained, best->closeness);
}

/* One length can be met by chance, or by any fitted number. */
static bool is_sure(const struct court *court)
{
    const struct best_theories *best = &court->judgement->best;
    const int first = __builtin_ctz(best->explained);

    return best->explained != 1U << first || !court->given.answers[first].is_length ||
           account_complexity(&best->items[0].account) <= 2;
}

static enum verdict verdict_by_the_best(struct court *court, const struct player *player)
{
    const struct best_theories *best = &court->judgement->best;
    size_t count = 0;

    for (size_t i = 0; i < best->count; i++)
        count += account_has(&best->items[i].account, player);
    if (player == CORRECT_PLAYER)
        return count > 0 && !court->judgement->has_unexplained ? VERDICT_FOUND : VERDICT_CLEARED;
    if (count > 0)
        return count == best->count && is_sure(court) ? VERDICT_FOUND : VERDICT_POSSIBLE;
    if (fits(&court->right, theory_of(account_of(player)), best->explained, best->closeness) ||
        is_hidden_by_the_best(court, player))
        return VERDICT_UNTESTED;
    return VERDICT_CLEARED;
}

/* With no account of the whole, each answer says what it can. */
static enum verdict verdict_by_each(struct court *court, const struct player *player)
{
    enum verdict verdict = player == CORRECT_PLAYER && court->judgement->has_unexplained
                               ? VERDICT_CLEARED
                               : VERDICT_UNTESTED;

    for (size_t i = 0; i < court->given.answer_count && player != CORRECT_PLAYER; i++) {
        const bool does_fit = fits_alone(&court->given, player, 1U << i);

        if (court->judgement->reports[i].is_explained && !does_fit)
            return VERDICT_CLEARED;
        if (!court->judgement->reports[i].is_explained && does_fit)
            verdict = VERDICT_POSSIBLE;
    }
    return verdict;
}

static void find_ratio(struct answer_report *report, const struct answer *given,
                       const struct answer *right)
{
    const double *starts = given->notes.starts;
    const double *right_starts = right->notes.starts;
    const size_t count = right->notes.count;

    if (given->is_length) {
        report->ratio = given->length_seconds / right->length_seconds;
        return;
    }
    report->ratio = (starts[MIN(given->notes.count, MOST_ANSWER_NOTES) - 1] - starts[0]) /
                    (right_starts[count - 1] - right_starts[0]);
    report->is_steady =
        given->notes.count == count && report->ratio > 0 &&
        fabs(report->ratio - 1) * right_starts[count - 1] > 2 * given->within_seconds;
    for (size_t i = 0; i < count && report->is_steady; i++)
        report->is_steady =
            fabs(starts[i] - starts[0] - report->ratio * (right_starts[i] - right_starts[0])) <=
            2 * given->within_seconds;
}

static void find_nearest(struct court *court, size_t answer)
{
    struct answer_report *report = &court->judgement->reports[answer];
    double least = report->miss.seconds / 4;

    report->nearest = CORRECT_PLAYER;
    report->nearest_miss_seconds = report->miss.seconds;
    for (size_t i = 1; i < player_count && !court->given.answers[answer].is_length; i++) {
        const struct theory theory = theory_of(account_of(&players[i]));
        const double miss = trial_miss(&court->given, &theory, answer).seconds;

        if (miss < least) {
            report->nearest = &players[i];
            report->nearest_miss_seconds = least = miss;
        }
    }
}

static void report_on(struct court *court, size_t answer)
{
    struct judgement *judgement = court->judgement;
    struct answer_report *report = &judgement->reports[answer];
    const struct theory correct = theory_of(account_of(CORRECT_PLAYER));
    const bool is_in_account = judgement->best.explained >> answer & 1;

    court->right_answers[answer] = trial_answer_of(&court->given, &correct, answer);
    report->is_explained =
        is_in_account ||
        (judgement->best.count == 0 && fits_alone(&court->given, CORRECT_PLAYER, 1U << answer));
    report->miss =
        trial_miss(&court->given, is_in_account ? &judgement->best.items[0] : &correct, answer);
    if (report->is_explained)
        return;
    judgement->has_unexplained = true;
    find_ratio(report, &court->given.answers[answer], &court->right_answers[answer]);
    find_nearest(court, answer);
}

bool judgement_make(struct judgement *judgement, const struct answer *answers, size_t count)
{
    struct court court = {.judgement = judgement};

    *judgement = (struct judgement){0};
    trial_open(&court.given, answers, count);
    account_search(&court.given, &judgement->best);
    for (size_t i = 0; i < count; i++)
        report_on(&court, i);
    trial_open(&court.right, court.right_answers, count);
    judgement->has_fault = judgement->has_unexplained;
    for (size_t i = 0; i < player_count; i++) {
        judgement->verdicts[i] = (judgement->best.count > 0 ? verdict_by_the_best
                                                            : verdict_by_each)(&court, &players[i]);
        judgement->has_fault |=
            judgement->verdicts[i] <= VERDICT_POSSIBLE && i > 0 && !player_is_ending(&players[i]);
    }

    const bool has_memory = !court.given.is_out_of_memory && !court.right.is_out_of_memory;

    trial_close(&court.given);
    trial_close(&court.right);
    return has_memory;
}
