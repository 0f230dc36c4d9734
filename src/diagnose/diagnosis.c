#include "diagnose/diagnosis.h"

/* Programs cut their times short as well as round them, which should not make a fault of it. */
static bool is_near_enough(const struct observation *observation, const struct rendition *rendition,
                           struct ratio miss)
{
    const bool keeps_time = combination_complexity(&rendition->combination) <= 1;

    return observation_allows(observation, miss) ||
           (keeps_time && !observation->is_of_bar && !observation->has_own_within &&
            !is_noticeable(miss));
}

static bool measure(const struct player_search *search, struct fit *fit)
{
    const struct diagnosis *diagnosis = search->context;
    struct rendition *rendition = &fit->report->rendition;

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

static bool fits_alone(const struct player_search *search, const struct player *player)
{
    for (const struct fit *fit = search->fits; fit < search->fits + search->count; fit++) {
        if (fit->combination.count == 1 && fit_player(fit) == player)
            return does_fit(fit);
    }
    return false;
}

/* With one observation, a fitted number would make nearly any mistake fit. */
static bool admits(const struct player_search *search, const struct combination *tried)
{
    const struct diagnosis *diagnosis = search->context;

    return !tried->takes_other_forms &&
           (tried->count == 1 || !combination_is_fitted(tried) ||
            (diagnosis->observation_count > 1 && !fits_alone(search, tried->parts[1]) &&
             (diagnosis_has_two_times(diagnosis) || tried->parts[0]->errs == ERRS_IN_BARS)));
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
                   .admits = admits,
                   .measure = measure,
                   .context = diagnosis},
    };

    bool is_made = survey_make(&diagnosis->survey, song, 0, &surveying) &&
                   player_search_run(search, &searching);

    for (const struct fit *fit = search->fits; is_made && fit < search->fits + search->count; fit++)
        is_made = fit->combination.count == 1 || player_report_measure(fit->report, &searching);
    if (count == 0)
        array_sort(search->fits, search->count, sizeof *search->fits, compare_order_tried);
    if (!is_made)
        diagnosis_free(diagnosis);
    return is_made;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    player_search_free(&diagnosis->search);
    survey_free(&diagnosis->survey);
}

static bool has_observation(const struct diagnosis *diagnosis, bool of_bar)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        if (diagnosis->observations[i].is_of_bar == of_bar)
            return true;
    }
    return false;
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
