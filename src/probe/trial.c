#include "probe/trial.h"

#include "base/estimate.h"

/* A synthesizer ends its tail with a whole buffer, so that no two are quite alike. */
#define TAIL_SLACK_SECONDS 0.06

/* Of all that a real program oversleeps, this much may be uneven. */
#define SLEEP_SLACK 0.05

void trial_open(struct trial *trial, const struct answer *answers, size_t count)
{
    *trial = (struct trial){.answers = answers, .answer_count = count};
    for (size_t i = 0; i < count; i++) {
        trial->passes[i].song = &answers[i].file->song;
        trial->passes[i].export_ticks_per_quarter = answers[i].export_ticks_per_quarter;
    }
}

void trial_close(struct trial *trial)
{
    for (size_t i = 0; i < trial->answer_count; i++)
        song_passes_free(&trial->passes[i]);
}

static bool open_rendition(struct trial *trial, const struct combination *combination,
                           size_t answer, struct rendition *rendition)
{
    if (!rendition_open_combination(rendition, combination, &trial->passes[answer], NULL)) {
        trial->is_out_of_memory = true;
        return false;
    }
    return true;
}

struct answer_miss trial_miss(struct trial *trial, const struct combination *combination,
                              size_t answer)
{
    struct answer_miss miss = {.seconds = INFINITY};
    struct rendition rendition;

    if (open_rendition(trial, combination, answer, &rendition)) {
        miss = answer_miss(&trial->answers[answer], &rendition);
        rendition_close(&rendition);
    }
    return miss;
}

static enum closeness closeness_to(const struct answer *answer, struct rendition *rendition)
{
    const struct answer_miss miss = answer_miss(answer, rendition);
    double allowed = answer->within_seconds + 1e-9;

    if (answer->is_length && rendition->rules->span.adds_tail)
        allowed +=
            fmin(TAIL_SLACK_SECONDS, ratio_approximate(rendition->combination.tail_seconds) / 8);
    if (miss.is_in_bars)
        return DOES_NOT_FIT;
    if (miss.seconds <= allowed)
        return FITS_CLOSELY;
    if (rendition->rules->clock.oversleeps)
        allowed += SLEEP_SLACK * ratio_approximate(rendition->combination.overhead_seconds) *
                   (double)rendition_gap_count(rendition, ratio_whole(rendition->song->end_tick));
    return miss.seconds <= allowed + answer->coarseness_seconds ? FITS_COARSELY : DOES_NOT_FIT;
}

enum closeness trial_closeness(struct trial *trial, const struct combination *combination,
                               answer_set answers)
{
    enum closeness worst = FITS_CLOSELY;
    struct rendition rendition;

    /* The later files are the shorter, and rule most players out. */
    for (size_t i = trial->answer_count; i-- > 0 && worst != DOES_NOT_FIT;) {
        if (!(answers >> i & 1))
            continue;
        if (!open_rendition(trial, combination, i, &rendition))
            return DOES_NOT_FIT;

        const enum closeness closeness = closeness_to(&trial->answers[i], &rendition);

        worst = MAX(worst, closeness);
        rendition_close(&rendition);
    }
    return worst;
}

struct answer trial_answer_of(struct trial *trial, const struct combination *combination,
                              size_t answer)
{
    struct answer played = trial->answers[answer];
    struct rendition rendition;

    if (open_rendition(trial, combination, answer, &rendition)) {
        answer_as_played(&played, &rendition);
        rendition_close(&rendition);
    }
    return played;
}

struct question {
    struct trial *trial;
    answer_set answers;
    bool has_length;
    bool has_bars;
    bool is_of_smpte_alone;
    const struct combination *base; /* that fits the other files, when the SMPTE file is added */
};

/* The first answer that can tell a fitted number chooses it. */
static void fit_number(const struct question *question, struct combination *combination)
{
    struct trial *trial = question->trial;
    struct rendition rendition;
    bool is_settled = !combination_is_fitted(combination);

    for (size_t i = 0; i < trial->answer_count && !is_settled; i++) {
        if (!(question->answers >> i & 1) || !open_rendition(trial, combination, i, &rendition))
            continue;
        is_settled = answer_fit(&trial->answers[i], &rendition);
        *combination = rendition.combination;
        rendition_close(&rendition);
    }
}

static bool measure_all(const struct player_search *search, struct fit *fit)
{
    const struct question *question = search->context;

    fit_number(question, &fit->combination);
    fit->closeness = trial_closeness(question->trial, &fit->combination, question->answers);
    return true;
}

static bool reaches_only_smpte(const struct player *player)
{
    return player->reach == REACHES_SMPTE;
}

static bool errs_in_bars(const struct player *player)
{
    return player->errs == ERRS_IN_BARS;
}

/* Among three mistakes, some would fit a length or two by chance. */
static bool admits_metrical(const struct player_search *search, const struct combination *tried)
{
    const struct question *question = search->context;
    const unsigned endings = combination_count(tried, player_is_ending);

    return endings <= question->has_length && combination_count(tried, reaches_only_smpte) == 0 &&
           (question->has_bars || combination_count(tried, errs_in_bars) == 0) &&
           (tried->count - endings < 3 ||
            (!question->has_length &&
             (!does_fit(search->fits) || search->fits->combination.count == 3)));
}

static bool admits_smpte(const struct player_search *search, const struct combination *tried)
{
    const struct question *question = search->context;
    const struct player *added = tried->parts[tried->count - 1];

    return combination_has(question->base, added) || added->reach == REACHES_SMPTE ||
           (question->is_of_smpte_alone && added->reach == REACHES_ALL);
}

answer_set trial_search_all(struct trial *trial, struct player_search *search)
{
    const answer_set all = (1U << trial->answer_count) - 1;
    struct question question = {.trial = trial};
    struct player_search metrical = {.most_mistakes = 3,
                                     .most_kept = MOST_PLAYERS,
                                     .admits = admits_metrical,
                                     .measure = measure_all,
                                     .context = &question};

    for (size_t i = 0; i < trial->answer_count; i++) {
        const struct answer *answer = &trial->answers[i];

        question.answers |= (unsigned)!answer->file->song.time.tempo.division.is_smpte << i;
        question.has_length |= answer->is_length;
        question.has_bars |= answer->has_bars;
    }
    *search = metrical;
    player_search_run(&metrical, NULL);

    const answer_set metrical_answers = question.answers;

    question.answers = all;
    question.is_of_smpte_alone = metrical_answers == 0;
    search->admits = admits_smpte;
    for (size_t i = 0; metrical_answers != all && i < player_search_tie_count(&metrical); i++) {
        question.base = &metrical.fits[i].combination;
        player_search_around(search, *question.base);
    }
    if (player_search_tie_count(search) > 0)
        return all;
    *search = metrical;
    return player_search_tie_count(search) > 0 ? metrical_answers : 0;
}

static bool measure_one(const struct player_search *search, struct fit *fit)
{
    const struct question *question = search->context;
    const size_t answer = (size_t)__builtin_ctz(question->answers);

    measure_all(search, fit);
    fit->miss = ratio_near(trial_miss(question->trial, &fit->combination, answer).seconds);
    return true;
}

static bool admits_for_one(const struct player_search *search, const struct combination *tried)
{
    const struct question *question = search->context;

    return combination_count(tried, player_is_ending) == 0 &&
           (question->has_bars || combination_count(tried, errs_in_bars) == 0) &&
           (tried->count == 1 || !combination_is_fitted(tried));
}

void trial_search_one(struct trial *trial, size_t answer, struct player_search *search)
{
    struct question question = {
        .trial = trial, .answers = 1U << answer, .has_bars = trial->answers[answer].has_bars};

    *search = (struct player_search){.most_mistakes = 2,
                                     .most_kept = MOST_PLAYERS,
                                     .admits = admits_for_one,
                                     .measure = measure_one,
                                     .context = &question};
    player_search_run(search, NULL);
}
