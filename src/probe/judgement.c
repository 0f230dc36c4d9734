#include "probe/judgement.h"

#include <math.h>

const char *const verdict_names[VERDICT_COUNT] = {"found", "possible", "cleared", "untested"};

/* The answers that were given, and those that a correct program would give in the same form. */
struct judging {
    struct trial given;
    struct trial right;
    struct answer right_answers[MOST_ANSWERS];
    struct player_search search;
    size_t tie_count; /* of its best fits */
    answer_set explained;
    struct judgement *judgement;
};

static bool fits_alone(struct trial *trial, const struct player *player, answer_set answers,
                       enum closeness least)
{
    const struct combination alone = combination_of(player);

    return trial_closeness(trial, &alone, answers) <= least;
}

static bool is_hidden_by_the_best(struct judging *judging, const struct player *player)
{
    const struct fit *best = judging->search.fits;

    if (best->combination.count == MOST_MISTAKES)
        return false;

    struct combination more = combination_with(best->combination, player);

    if (player_is_fitted(player)) {
        more.overhead_seconds = USUAL_OVERHEAD_SECONDS;
        more.tail_seconds = USUAL_TAIL_SECONDS;
    }
    return combination_is_possible(&more) &&
           trial_closeness(&judging->given, &more, judging->explained) <= best->closeness;
}

/* One length can be met by chance, or by any fitted number. */
static bool is_sure(const struct judging *judging)
{
    const int first = __builtin_ctz(judging->explained);

    return judging->explained != 1U << first || !judging->given.answers[first].is_length ||
           combination_complexity(&judging->judgement->best) <= 2;
}

static enum verdict verdict_by_the_best(struct judging *judging, const struct player *player)
{
    const struct fit *best = judging->search.fits;
    size_t count = 0;

    for (size_t i = 0; i < judging->tie_count; i++)
        count += combination_has(&best[i].combination, player);
    if (player == CORRECT_PLAYER)
        return count > 0 && judging->judgement->explains_all ? VERDICT_FOUND : VERDICT_CLEARED;
    if (count > 0)
        return count == judging->tie_count && is_sure(judging) ? VERDICT_FOUND : VERDICT_POSSIBLE;
    if (fits_alone(&judging->right, player, judging->explained, best->closeness) ||
        is_hidden_by_the_best(judging, player))
        return VERDICT_UNTESTED;
    return VERDICT_CLEARED;
}

/* When nothing fits the whole, each answer says what it can. */
static enum verdict verdict_by_each(struct judging *judging, const struct player *player)
{
    enum verdict verdict = VERDICT_UNTESTED;

    if (player == CORRECT_PLAYER)
        return judging->judgement->explains_all ? VERDICT_UNTESTED : VERDICT_CLEARED;
    for (size_t i = 0; i < judging->given.answer_count; i++) {
        const struct answer_report *report = &judging->judgement->reports[i];
        bool is_possible = fits_alone(&judging->given, player, 1U << i, FITS_COARSELY);

        if (report->is_explained && !is_possible)
            return VERDICT_CLEARED;
        for (size_t j = 0; j < report->own_fit_count; j++)
            is_possible |= combination_has(&report->own_fits[j], player);
        if (!report->is_explained && is_possible)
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
    if (given->notes.count != count)
        return;
    for (size_t i = 0; i < count; i++)
        report->steady_miss_seconds = fmax(
            report->steady_miss_seconds,
            fabs(starts[i] - starts[0] - report->ratio * (right_starts[i] - right_starts[0])) / 2);
    report->is_steady =
        report->ratio > 0 && report->steady_miss_seconds <= given->within_seconds &&
        fabs(report->ratio - 1) * right_starts[count - 1] > 2 * given->within_seconds;
}

/* A length says too little for this: something would fit it by chance. */
static void search_own_fits(struct trial *trial, size_t answer, struct answer_report *report)
{
    struct player_search search;

    trial_search_one(trial, answer, &search);
    report->own_fit_count = MIN(player_search_tie_count(&search), MOST_OWN_FITS);

    /* A steady speed supposes less than oversleeping does, so that must fit far better. */
    if (report->is_steady && combination_is_fitted(&search.fits->combination) &&
        ratio_approximate(search.fits->miss) >= report->steady_miss_seconds / 2)
        report->own_fit_count = 0;
    for (size_t i = 0; i < report->own_fit_count; i++)
        report->own_fits[i] = search.fits[i].combination;
    if (ratio_approximate(search.fits->miss) < report->miss.seconds / 4) {
        report->nearest = fit_player(search.fits);
        report->nearest_miss_seconds = ratio_approximate(search.fits->miss);
    }
}

static void report_on(struct judging *judging, size_t answer)
{
    struct judgement *judgement = judging->judgement;
    struct answer_report *report = &judgement->reports[answer];
    const struct combination correct = combination_of(CORRECT_PLAYER);
    const bool fits_best = judging->explained >> answer & 1;

    judging->right_answers[answer] = trial_answer_of(&judging->given, &correct, answer);
    report->is_explained =
        fits_best || (judging->explained == 0 &&
                      fits_alone(&judging->given, CORRECT_PLAYER, 1U << answer, FITS_COARSELY));
    report->miss = trial_miss(&judging->given, fits_best ? &judgement->best : &correct, answer);
    if (report->is_explained)
        return;
    report->nearest = CORRECT_PLAYER;
    report->nearest_miss_seconds = report->miss.seconds;
    find_ratio(report, &judging->given.answers[answer], &judging->right_answers[answer]);
    if (!judging->given.answers[answer].is_length)
        search_own_fits(&judging->given, answer, report);
    judgement->explains_all = false;
    judgement->has_unexplained |= answer_is_unexplained(report);
}

bool judgement_make(struct judgement *judgement, const struct answer *answers, size_t count)
{
    struct judging judging = {.judgement = judgement};

    trial_open(&judging.given, answers, count);
    judging.explained = trial_search_all(&judging.given, &judging.search);
    judging.tie_count = player_search_tie_count(&judging.search);
    *judgement = (struct judgement){.best = judging.search.fits->combination, .explains_all = true};
    for (size_t i = 0; i < count; i++)
        report_on(&judging, i);
    trial_open(&judging.right, judging.right_answers, count);
    judgement->has_fault = !judgement->explains_all;
    for (size_t i = 0; i < player_count; i++) {
        judgement->verdicts[i] =
            (judging.explained ? verdict_by_the_best : verdict_by_each)(&judging, &players[i]);
        judgement->has_fault |=
            judgement->verdicts[i] <= VERDICT_POSSIBLE && i > 0 && !player_is_ending(&players[i]);
    }

    const bool has_memory = !judging.given.is_out_of_memory && !judging.right.is_out_of_memory;

    trial_close(&judging.given);
    trial_close(&judging.right);
    return has_memory;
}
