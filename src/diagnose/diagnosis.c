#include "diagnose/diagnosis.h"

#include "player/pairs.h"

/* Programs cut their times short as well as round them, which should not make a fault of it. */
static bool is_near_enough(const struct observation *observation, const struct rendition *rendition,
                           struct ratio miss)
{
    const bool keeps_time = account_complexity(&rendition->account) <= 1;

    return observation_allows(observation, miss) ||
           (keeps_time && !observation->is_of_bar && !observation->has_own_within &&
            !is_noticeable(miss));
}

static struct suspect question(const struct diagnosis *diagnosis, struct player_report *report)
{
    struct suspect suspect = {.report = report, .error = ratio_whole(0), .fits = true};

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *observation = &diagnosis->observations[i];
        const struct ratio miss = observation_miss(observation, &report->rendition);

        suspect.fits &= is_near_enough(observation, &report->rendition, miss);
        if (i == 0 || ratio_compare(miss, suspect.error) > 0) {
            suspect.error = miss;
            suspect.is_error_in_bars = observation->is_of_bar;
        }
    }
    return suspect;
}

static unsigned rank_of(const struct suspect *suspect)
{
    return suspect->fits ? account_complexity(suspect_account(suspect)) : UINT16_MAX;
}

static int compare_suspects(const void *first, const void *second)
{
    const struct suspect *a = first;
    const struct suspect *b = second;
    const int by_error = ratio_compare(a->error, b->error);

    if (rank_of(a) != rank_of(b))
        return ORDER_OF(rank_of(a), rank_of(b));
    return by_error != 0 ? by_error : ORDER_OF(a->report, b->report);
}

/* Fitting an overhead takes a count of the gaps, which a finished survey has made. */
static void survey_with_numbers(const struct diagnosis *diagnosis, struct survey *survey)
{
    const bool fits_after = survey == &diagnosis->survey;

    if (fits_after)
        survey_finish(survey);
    for (size_t i = 0; i < survey->report_count && diagnosis->observation_count > 0; i++) {
        struct player_report *report = &survey->reports[i];

        observations_fit(diagnosis->observations, diagnosis->observation_count, &report->rendition);
        if (fits_after && player_is_fitted(report->rendition.rules))
            survey_review(survey, report);
    }
    survey_finish(survey);
}

static void question_all(struct diagnosis *diagnosis, struct survey *survey)
{
    survey_with_numbers(diagnosis, survey);
    for (size_t i = 0; i < survey->report_count; i++)
        diagnosis->suspects[diagnosis->suspect_count++] = question(diagnosis, &survey->reports[i]);
    if (diagnosis->observation_count > 0)
        qsort(diagnosis->suspects, diagnosis->suspect_count, sizeof *diagnosis->suspects,
              compare_suspects);
}

static bool fits_alone(const struct diagnosis *diagnosis, const struct player *player)
{
    for (size_t i = 0; i < diagnosis->suspect_count && diagnosis->suspects[i].fits; i++) {
        if (suspect_player(&diagnosis->suspects[i]) == player)
            return true;
    }
    return false;
}

/* With one observation, a fitted number would make nearly any mistake fit. */
static bool is_worth_trying(const struct diagnosis *diagnosis, const struct account *pair)
{
    return !account_is_fitted(pair) ||
           (diagnosis->observation_count > 1 && !fits_alone(diagnosis, pair->parts[1]) &&
            (diagnosis_has_two_times(diagnosis) || pair->parts[0]->errs == ERRS_IN_BARS));
}

/* Keeps the simplest, in the order that they came. */
static void keep_pair(struct account *kept, size_t *count, struct account pair)
{
    size_t place = *count;

    while (place > 0 && account_complexity(&kept[place - 1]) > account_complexity(&pair))
        place--;
    if (place == MOST_PAIRS)
        return;
    *count = MIN(*count + 1, MOST_PAIRS);
    memmove(kept + place + 1, kept + place, (*count - 1 - place) * sizeof *kept);
    kept[place] = pair;
}

static bool try_pairs(struct diagnosis *diagnosis)
{
    struct pair_walk walk = {.survey = &diagnosis->survey};
    struct account fitting[MOST_PAIRS];
    struct player_report report;
    size_t count = 0;

    for (struct account pair; pair_walk_next(&walk, &pair);) {
        if (!is_worth_trying(diagnosis, &pair))
            continue;
        if (!rendition_open_account(&report.rendition, &pair, &diagnosis->survey.groundwork))
            return false;
        observations_fit(diagnosis->observations, diagnosis->observation_count, &report.rendition);
        if (question(diagnosis, &report).fits)
            keep_pair(fitting, &count, pair);
        rendition_close(&report.rendition);
    }
    diagnosis->has_untried_pairs = walk.has_left_some_out;
    if (count == 0)
        return true;
    if (!survey_start_with(&diagnosis->pairs, diagnosis->survey.song, fitting, count, 0))
        return false;
    question_all(diagnosis, &diagnosis->pairs);
    return true;
}

bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count)
{
    *diagnosis = (struct diagnosis){
        .observations = observations,
        .observation_count = count,
        .suspects = calloc(MOST_SUSPECTS, sizeof *diagnosis->suspects),
    };
    if (diagnosis->suspects && survey_start(&diagnosis->survey, song)) {
        const struct suspect *best = diagnosis->suspects;

        question_all(diagnosis, &diagnosis->survey);
        if ((best->fits && !account_is_fitted(suspect_account(best))) || try_pairs(diagnosis))
            return true;
    }
    diagnosis_free(diagnosis);
    return false;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    survey_close(&diagnosis->pairs);
    survey_close(&diagnosis->survey);
    free(diagnosis->suspects);
    diagnosis->suspects = NULL;
}

static bool has_observation(const struct diagnosis *diagnosis, bool of_bar)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        if (diagnosis->observations[i].is_of_bar == of_bar)
            return true;
    }
    return false;
}

bool diagnosis_names(const struct diagnosis *diagnosis, const struct suspect *suspect)
{
    const struct player *player = suspect_player(suspect);

    if (!suspect->fits || player == CORRECT_PLAYER || rank_of(&diagnosis->suspects[0]) != 0)
        return suspect->fits;

    /* With a small enough number, a fitted player fits whatever `correct` does. */
    return suspect->report->is_wrong && !player_is_fitted(player) &&
           has_observation(diagnosis, player->errs == ERRS_IN_BARS);
}

size_t diagnosis_tie_count(const struct diagnosis *diagnosis)
{
    size_t count = 0;

    while (count < diagnosis->suspect_count && diagnosis->suspects[count].fits &&
           rank_of(&diagnosis->suspects[count]) == rank_of(diagnosis->suspects))
        count++;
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
