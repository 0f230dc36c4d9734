#include "probe/judgement.h"

#include <math.h>

const char *const verdict_names[VERDICT_COUNT] = {"found", "possible", "cleared", "untested"};

/* A program that writes a score moves each note a little, and gives it another length. */
#define OTHER_MOVEMENT_SECONDS 0.02

/* A rival is clearly worse if it misses the notes by so many times as much, and by this more. */
#define CLEARLY_WORSE_RATIO 4
#define CLEARLY_WORSE_SECONDS 0.0001

/* The answers that were given, and those that a correct program would give in the same form. */
struct judging {
    struct trial given;
    struct trial right;
    struct answer right_answers[MOST_ANSWERS];
    struct answer rough_answers[MOST_ANSWERS]; /* the given ones, with room for other movement */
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

/* Some pair of mistakes, or a fitted number, meets almost any one length. So lengths make it sure
 * only if those of two files are wrong, and it meets both. */
static bool is_sure(struct judging *judging)
{
    const struct probe_file *wrong_file = NULL;

    for (size_t i = 0; i < judging->given.answer_count; i++) {
        const struct answer *answer = &judging->given.answers[i];

        if (!(judging->explained >> i & 1))
            continue;
        if (!answer->is_length)
            return true;
        if (fits_alone(&judging->given, CORRECT_PLAYER, 1U << i, FITS_COARSELY))
            continue;
        if (wrong_file && wrong_file != answer->file)
            return true;
        wrong_file = answer->file;
    }
    return combination_complexity(&judging->judgement->best) <= 2;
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

/* The worst, among the explained answers that have notes; 0 without one. */
static double miss_of_notes(struct judging *judging, const struct combination *combination)
{
    double worst = 0;

    for (size_t i = 0; i < judging->given.answer_count; i++) {
        if (judging->explained >> i & 1 && !judging->given.answers[i].is_length)
            worst = fmax(worst, trial_miss(&judging->given, combination, i).seconds);
    }
    return worst;
}

static bool is_clearly_worse(double miss_seconds, double best_miss_seconds)
{
    return miss_seconds > CLEARLY_WORSE_RATIO * best_miss_seconds + CLEARLY_WORSE_SECONDS;
}

/* Some mistakes differ by less than the tolerance, and exact times still tell them apart. */
static void break_ties(struct judging *judging)
{
    struct fit *fits = judging->search.fits;
    const size_t count = player_search_tie_count(&judging->search);
    double misses[MOST_FITS];
    double least = INFINITY;

    for (size_t i = 0; i < count; i++) {
        misses[i] = miss_of_notes(judging, &fits[i].combination);
        least = fmin(least, misses[i]);
    }
    judging->tie_count = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_clearly_worse(misses[i], least))
            fits[judging->tie_count++] = fits[i];
    }
}

/* A clock that is only fast or slow supposes little, and some fitted number or loose fit comes near
 * to any such speed. */
static bool beats_steady_speed(struct judging *judging)
{
    const struct combination correct = combination_of(CORRECT_PLAYER);
    const double best_miss = miss_of_notes(judging, &judging->search.fits->combination);
    bool has_notes = false;

    for (size_t i = 0; i < judging->given.answer_count; i++) {
        const struct answer *given = &judging->given.answers[i];
        struct answer_report steady = {0};

        if (!(judging->explained >> i & 1) || given->is_length)
            continue;

        const struct answer right = trial_answer_of(&judging->given, &correct, i);

        has_notes = true;
        find_ratio(&steady, given, &right);
        if (given->notes.count != right.notes.count ||
            trial_miss(&judging->given, &correct, i).is_in_lead_in ||
            is_clearly_worse(steady.steady_miss_seconds, best_miss))
            return true;
    }
    return !has_notes;
}

static void search(struct judging *judging, const struct answer *answers, size_t count)
{
    const bool was_out_of_memory = judging->given.is_out_of_memory;

    trial_close(&judging->given);
    trial_open(&judging->given, answers, count);
    judging->given.is_out_of_memory = was_out_of_memory;
    judging->explained = trial_search_all(&judging->given, &judging->search);
    break_ties(judging);
    if (combination_has(&judging->search.fits->combination, player_find("relative-sleep")) &&
        !beats_steady_speed(judging))
        judging->explained = 0;
}

/* Whether each part of the best moves the notes far more than what is left unexplained does. */
static bool stands_out(struct judging *judging)
{
    const struct combination *best = &judging->search.fits->combination;
    const double best_miss = miss_of_notes(judging, best);
    unsigned mistakes = 0;

    for (size_t left_out = 0; left_out < best->count; left_out++) {
        struct combination rest = combination_of(CORRECT_PLAYER);

        if (player_is_ending(best->parts[left_out]))
            continue;
        for (size_t i = 0; i < best->count; i++)
            rest = i == left_out ? rest : combination_with(rest, best->parts[i]);
        if (!is_clearly_worse(miss_of_notes(judging, &rest), best_miss))
            return false;
        mistakes++;
    }
    return mistakes > 0 && !combination_is_fitted(best) && beats_steady_speed(judging);
}

/* Tries the starts of the notes alone, with room for other movement. */
static bool search_roughly(struct judging *judging, const struct answer *answers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        struct answer *rough = &judging->rough_answers[i];

        *rough = answers[i];
        rough->has_ends = false;
        if (!rough->is_length && rough->kind != EVIDENCE_AUDIO)
            rough->within_seconds = fmax(rough->within_seconds, OTHER_MOVEMENT_SECONDS);
    }
    search(judging, judging->rough_answers, count);
    if (judging->explained != 0 && stands_out(judging))
        return true;
    search(judging, answers, count);
    return false;
}

/* What the best combination leaves over, by the answer's own tolerance. */
static void report_other_movement(struct judging *judging, const struct answer *given,
                                  size_t answer)
{
    struct answer_report *report = &judging->judgement->reports[answer];
    const double allowed = given->within_seconds + given->coarseness_seconds;
    struct answer *rough = &judging->rough_answers[answer];

    if (!report->is_explained || given->is_length)
        return;
    if (report->miss.seconds > allowed)
        report->other_movement_seconds = report->miss.seconds;
    rough->has_ends = given->has_ends;
    report->has_other_lengths =
        trial_miss(&judging->given, &judging->judgement->best, answer).seconds >
        report->miss.seconds + allowed;
    rough->has_ends = false;
}

bool judgement_make(struct judgement *judgement, const struct answer *answers, size_t count)
{
    struct judging judging = {.judgement = judgement};

    search(&judging, answers, count);

    const bool is_rough = judging.explained == 0 && search_roughly(&judging, answers, count);

    *judgement = (struct judgement){.best = judging.search.fits->combination, .explains_all = true};
    for (size_t i = 0; i < count; i++) {
        report_on(&judging, i);
        if (is_rough)
            report_other_movement(&judging, &answers[i], i);
    }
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
