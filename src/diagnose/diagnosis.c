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

static bool add_suspect(struct diagnosis *diagnosis, struct player_report *report,
                        const struct progress *progress)
{
    observations_fit(diagnosis->observations, diagnosis->observation_count, &report->rendition);
    diagnosis->suspects[diagnosis->suspect_count++] = question(diagnosis, report);
    if (diagnosis->observation_count > 0)
        qsort(diagnosis->suspects, diagnosis->suspect_count, sizeof *diagnosis->suspects,
              compare_suspects);
    return (report->rendition.account.count == 1 && !player_is_fitted(report->rendition.rules)) ||
           player_report_measure(report, progress);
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

static bool try_pairs(struct diagnosis *diagnosis, const struct progress *progress)
{
    struct pair_walk walk = {.survey = &diagnosis->survey};
    struct account fitting[MOST_PAIRS];
    struct player_report report;
    size_t count = 0;

    for (struct account pair; pair_walk_next(&walk, &pair);) {
        if (!is_worth_trying(diagnosis, &pair))
            continue;
        if (!progress_report(progress, 0, 1) ||
            !rendition_open_account(&report.rendition, &pair, &diagnosis->survey.passes, progress))
            return false;
        observations_fit(diagnosis->observations, diagnosis->observation_count, &report.rendition);
        if (question(diagnosis, &report).fits)
            keep_pair(fitting, &count, pair);
        rendition_close(&report.rendition);
    }
    diagnosis->has_untried_pairs = walk.has_left_some_out;
    for (size_t i = 0; i < count; i++) {
        if (!rendition_open_account(&diagnosis->pairs[i].rendition, &fitting[i],
                                    &diagnosis->survey.passes, progress) ||
            !add_suspect(diagnosis, &diagnosis->pairs[i], progress))
            return false;
    }
    return true;
}

bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count,
                    const struct progress *progress)
{
    const struct progress surveying = progress_part(progress, 0, 9, 10);
    const struct progress weighing = progress_part(progress, 9, 9, 10);

    *diagnosis = (struct diagnosis){
        .observations = observations,
        .observation_count = count,
        .suspects = calloc(MOST_SUSPECTS, sizeof *diagnosis->suspects),
        .pairs = calloc(MOST_PAIRS, sizeof *diagnosis->pairs),
    };

    const struct suspect *best = diagnosis->suspects;
    bool is_made = best && diagnosis->pairs && survey_make(&diagnosis->survey, song, 0, &surveying);

    for (size_t i = 0; is_made && i < player_count; i++)
        is_made = add_suspect(diagnosis, &diagnosis->survey.reports[i], &weighing);
    if (is_made && ((best->fits && !account_is_fitted(suspect_account(best))) ||
                    try_pairs(diagnosis, &weighing)))
        return true;
    diagnosis_free(diagnosis);
    return false;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
    for (size_t i = 0; diagnosis->pairs && i < MOST_PAIRS; i++)
        rendition_close(&diagnosis->pairs[i].rendition);
    survey_free(&diagnosis->survey);
    free(diagnosis->pairs);
    free(diagnosis->suspects);
    *diagnosis = (struct diagnosis){0};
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
