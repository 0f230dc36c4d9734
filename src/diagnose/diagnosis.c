#include "diagnose/diagnosis.h"

/* What fits by luck more often than this is not stated as the cause. */
#define MOST_CHANCE 0.03

/* One slip in reading a display cannot put two places off, so one mistake that fits both needs
 * less. */
#define MOST_CHANCE_AT_TWO_PLACES 0.1

/* Programs cut their times short as well as round them, which should not make a fault of it. */
static bool is_near_enough(const struct observation *observation, const struct rendition *rendition,
                           struct ratio miss)
{
    const bool keeps_time = combination_complexity(&rendition->combination) <= 1;

    return observation_allows(observation, miss) ||
           (keeps_time && !observation->is_of_bar && !observation->has_own_within &&
            !is_noticeable(miss));
}

static const struct fit *fit_alone(const struct player_search *search, const struct player *player)
{
    for (const struct fit *fit = search->fits; fit < search->fits + search->count; fit++) {
        if (fit->combination.count == 1 && fit_player(fit) == player && does_fit(fit))
            return fit;
    }
    return NULL;
}

/* Only for use once each player has been tried alone. */
static bool has_plain_fit(const struct player_search *search)
{
    return does_fit(search->fits) && search->fits->combination.count == 1 &&
           !combination_is_fitted(&search->fits->combination);
}

/* With one time seen, a free number would make nearly any mistake fit. */
static bool may_have_free_number(const struct player_search *search, const struct combination *pair)
{
    const struct diagnosis *diagnosis = search->context;

    return !has_plain_fit(search) && diagnosis->observation_count > 1 &&
           !fit_alone(search, pair->parts[1]) &&
           (diagnosis_has_two_times(diagnosis) || pair->parts[0]->errs == ERRS_IN_BARS);
}

static bool admits(const struct player_search *search, const struct combination *tried)
{
    if (tried->takes_other_forms || tried->count == 1)
        return !tried->takes_other_forms;
    if (!player_is_ending(tried->parts[1]))
        return combination_is_fitted(tried) ? may_have_free_number(search, tried)
                                            : !has_plain_fit(search);

    const struct fit *ending = fit_alone(search, tried->parts[1]);

    return !fit_alone(search, tried->parts[0]) && !(ending && ending->has_usual_number);
}

/* The rendition must still have its usual numbers. */
static bool fits_unfitted(const struct diagnosis *diagnosis, struct rendition *rendition)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        struct observation seen = diagnosis->observations[i];

        if (seen.is_length && rendition->rules->span.adds_tail)
            seen.within_seconds = ratio_add(seen.within_seconds, TAIL_SCATTER_SECONDS);
        if (!observation_allows(&seen, observation_miss(&seen, rendition)))
            return false;
    }
    return true;
}

static bool measure(const struct player_search *search, struct fit *fit)
{
    struct diagnosis *diagnosis = search->context;
    struct rendition *rendition = &fit->report->rendition;

    chances_add(&diagnosis->chances, rendition);
    if (combination_is_fitted(&fit->combination)) {
        fit->has_usual_number = fits_unfitted(diagnosis, rendition);
        if (fit->combination.count > 1 && !fit->has_usual_number &&
            !may_have_free_number(search, &fit->combination))
            return true;
    }
    observations_fit(diagnosis->observations, diagnosis->observation_count, rendition);
    fit->closeness = FITS_CLOSELY;
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *observation = &diagnosis->observations[i];
        const struct ratio miss = observation_miss(observation, rendition);

        if (!is_near_enough(observation, rendition, miss))
            fit->closeness = DOES_NOT_FIT;
        if (i == 0 || ratio_compare(miss, fit->miss) > 0) {
            fit->miss = miss;
            fit->is_miss_in_bars = observation->is_of_bar;
        }
    }

    /* The survey took the usual numbers, and its figures say who is worth combining. */
    return fit->combination.count > 1 || !player_is_fitted(rendition->rules) ||
           player_report_measure(fit->report, &search->progress);
}

static bool has_observation(const struct diagnosis *diagnosis, bool of_bar)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        if (diagnosis->observations[i].is_of_bar == of_bar)
            return true;
    }
    return false;
}

static bool is_surprising(const struct diagnosis *diagnosis, const struct fit *fit)
{
    const struct combination *combination = &fit->combination;
    const bool is_fitted = combination_is_fitted(combination);
    const bool is_plain = !is_fitted && combination_mistake_count(combination) == 1 &&
                          chances_have_two_errors(&diagnosis->chances);

    return chance_of_fitting(&diagnosis->chances, combination,
                             is_fitted && !fit->has_usual_number) <=
           (is_plain ? MOST_CHANCE_AT_TWO_PLACES : MOST_CHANCE);
}

/* Whether the times seen show more than one offset or one speed would. */
static bool has_shape(const struct diagnosis *diagnosis)
{
    return diagnosis->trend.kind == TREND_LINE || diagnosis->trend.kind == TREND_CROOKED;
}

/* One mistake is worth naming even if it could be luck, since there are so few of them. */
static bool explains(const struct diagnosis *diagnosis, const struct fit *fit)
{
    const struct combination *combination = &fit->combination;

    if (!combination_is_fitted(combination) && combination_mistake_count(combination) <= 1)
        return true;

    /* Many things give a round ratio, to any number of digits, and some pair nearly always does. */
    if (combination->count > 1)
        return !diagnosis->trend.is_round_ratio && is_surprising(diagnosis, fit);
    if (fit->has_usual_number)
        return !diagnosis->trend.is_dotted_ratio;
    return combination_has_tail(combination) ? has_shape(diagnosis) : is_surprising(diagnosis, fit);
}

/* Whether it is not clearly worse than the first. An ending counts for nothing in that. */
static bool is_leader(const struct diagnosis *diagnosis, const struct fit *fit)
{
    const struct fit *best = diagnosis->search.fits;
    const struct combination *combination = &fit->combination;

    if (!does_fit(fit) || fit_rank(fit) == fit_rank(best))
        return does_fit(fit);
    if (combination_mistake_count(&best->combination) == 0 &&
        !combination_is_fitted(&best->combination))
        return false;
    return combination_mistake_count(combination) <= 1 &&
           (!combination_is_fitted(combination) ||
            (combination_has_tail(combination) && fit->has_usual_number));
}

size_t diagnosis_leader_count(const struct diagnosis *diagnosis)
{
    size_t count = 0;

    for (size_t i = 0; i < diagnosis->search.count; i++)
        count += is_leader(diagnosis, &diagnosis->search.fits[i]);
    return count;
}

/* One mistake with several endings is one cause. */
static bool has_rival(const struct diagnosis *diagnosis)
{
    const struct fit *best = diagnosis->search.fits;

    for (const struct fit *fit = best + 1; fit < best + diagnosis->search.count; fit++) {
        if (is_leader(diagnosis, fit) && (fit_player(fit) != fit_player(best) ||
                                          combination_mistake_count(&fit->combination) > 1))
            return true;
    }
    return false;
}

/* Only a time near the end shows that all of the lateness comes after it. */
static bool has_late_time(const struct diagnosis *diagnosis)
{
    const struct song *song = diagnosis->survey.song;

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];

        if (!seen->is_of_bar && !seen->is_length &&
            10 * seen->position.bar >= 9 * song_bar_count(song))
            return true;
    }
    return false;
}

/* Whether enough was seen to state the first, which has no rival. */
static bool is_shown(const struct diagnosis *diagnosis, const struct fit *best)
{
    const struct combination *combination = &best->combination;
    const unsigned mistake_count = combination_mistake_count(combination);
    const bool has_tail = combination_has_tail(combination);

    /* An ending is the likelier, but any other explanation may still be the true one. */
    if (mistake_count == 0 && does_fit(best + 1) && !best[1].is_by_chance)
        return false;
    if (mistake_count == 0 && has_tail)
        return has_shape(diagnosis) && has_late_time(diagnosis);
    if (best->report->rendition.rules->clock.oversleeps && !has_shape(diagnosis))
        return false;
    if ((mistake_count > 1 || has_tail) && !diagnosis_has_two_times(diagnosis) &&
        !has_observation(diagnosis, true))
        return false;
    return is_surprising(diagnosis, best);
}

static void judge(struct diagnosis *diagnosis)
{
    struct player_search *search = &diagnosis->search;
    const struct fit *best = search->fits;

    if (does_fit(best) && fit_player(best) == CORRECT_PLAYER) {
        diagnosis->certainty = CAUSE_SURE;
        return;
    }
    for (struct fit *fit = search->fits; fit < search->fits + search->count; fit++)
        fit->is_by_chance = does_fit(fit) && !explains(diagnosis, fit);
    player_search_sort(search);
    if (!does_fit(best) || best->is_by_chance)
        diagnosis->certainty = CAUSE_UNKNOWN;
    else if (has_rival(diagnosis))
        diagnosis->certainty = CAUSE_HAS_RIVALS;
    else
        diagnosis->certainty = is_shown(diagnosis, best) ? CAUSE_SURE : CAUSE_POSSIBLE;
}

static int compare_order_tried(const void *first, const void *second)
{
    return ORDER_OF(((const struct fit *)first)->number, ((const struct fit *)second)->number);
}

bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count,
                    const struct progress *progress)
{
    const struct progress surveying = progress_part(progress, 0, 9, 10);
    const struct progress searching = progress_part(progress, 9, 9, 10);
    struct player_search *search = &diagnosis->search;

    *diagnosis = (struct diagnosis){
        .observations = observations,
        .observation_count = count,
        .search = {.survey = &diagnosis->survey,
                   .most_mistakes = 2,
                   .most_kept = MOST_PAIRS,
                   .tries_endings_always = true,
                   .admits = admits,
                   .measure = measure,
                   .context = diagnosis},
        .trend = trend_of(observations, count),
    };

    if (!survey_make(&diagnosis->survey, song, 0, &surveying))
        return false;
    diagnosis->chances =
        (struct chances){.observations = observations,
                         .observation_count = count,
                         .correct = &survey_report(&diagnosis->survey, CORRECT_PLAYER)->rendition};

    bool is_made = player_search_run(search, &searching);

    for (const struct fit *fit = search->fits; is_made && fit < search->fits + search->count; fit++)
        is_made = fit->combination.count == 1 || player_report_measure(fit->report, &searching);
    if (count == 0)
        array_sort(search->fits, search->count, sizeof *search->fits, compare_order_tried);
    else if (is_made)
        judge(diagnosis);
    if (!is_made)
        diagnosis_free(diagnosis);
    return is_made;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    player_search_free(&diagnosis->search);
    survey_free(&diagnosis->survey);
}

bool diagnosis_names(const struct diagnosis *diagnosis, const struct fit *fit)
{
    const struct player *player = fit_player(fit);

    if (!does_fit(fit) || player == CORRECT_PLAYER || fit_rank(diagnosis->search.fits) != 0)
        return does_fit(fit);

    /* With a small enough number, a fitted player fits whatever `correct` does. */
    return fit->report->is_wrong && !player_is_fitted(player) &&
           has_observation(diagnosis, player->errs == ERRS_IN_BARS);
}

size_t diagnosis_named_count(const struct diagnosis *diagnosis)
{
    size_t count = 0;

    for (size_t i = 0; i < diagnosis->search.count; i++)
        count += diagnosis_names(diagnosis, &diagnosis->search.fits[i]);
    return count;
}

bool diagnosis_has_two_times(const struct diagnosis *diagnosis)
{
    const struct observation *first = NULL;

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];

        if (seen->is_of_bar)
            continue;
        if (first && (first->is_length != seen->is_length ||
                      position_compare(&first->position, &seen->position) != 0))
            return true;
        first = seen;
    }
    return false;
}
