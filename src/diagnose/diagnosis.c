#include "diagnose/diagnosis.h"

#include "base/estimate.h"

/* Least squares, then moved if need be to a value that every observation allows. */
static struct ratio fit_overhead(const struct diagnosis *diagnosis, struct rendition *rendition)
{
    struct ratio least = ratio_whole(0);
    struct ratio most = MOST_OVERHEAD_SECONDS;
    double weighted_lateness = 0;
    double weight = 0;

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];
        const size_t gaps =
            seen->is_of_bar ? 0 : rendition_gap_count(rendition, seen->position.tick);
        const struct ratio late = ratio_subtract(seen->seconds, seen->position.seconds);

        if (gaps == 0)
            continue;
        least = ratio_max(
            least, ratio_divide(ratio_subtract(late, seen->within_seconds), ratio_whole(gaps)));
        most =
            ratio_min(most, ratio_divide(ratio_add(late, seen->within_seconds), ratio_whole(gaps)));
        weighted_lateness += (double)gaps * ratio_approximate(late);
        weight += (double)gaps * (double)gaps;
    }
    if (weight == 0)
        return USUAL_OVERHEAD_SECONDS;
    if (ratio_compare(least, most) > 0) {
        least = ratio_whole(0);
        most = MOST_OVERHEAD_SECONDS;
    }
    return ratio_reduce(ratio_max(least, ratio_min(ratio_near(weighted_lateness / weight), most)));
}

static struct suspect question(const struct diagnosis *diagnosis, struct player_report *report)
{
    struct suspect suspect = {.report = report, .error = ratio_whole(0), .fits = true};

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *observation = &diagnosis->observations[i];
        const struct ratio miss = observation_miss(observation, &report->rendition);

        suspect.fits &= observation_allows(observation, miss);
        if (i == 0 || ratio_compare(miss, suspect.error) > 0) {
            suspect.error = miss;
            suspect.is_error_in_bars = observation->is_of_bar;
        }
    }
    return suspect;
}

static int class_of(const struct suspect *suspect)
{
    if (!suspect->fits)
        return 3;
    if (suspect_player(suspect) == CORRECT_PLAYER)
        return 0;
    return player_is_fitted(suspect_player(suspect)) ? 2 : 1;
}

static int compare_suspects(const void *first, const void *second)
{
    const struct suspect *a = first;
    const struct suspect *b = second;
    const int by_error = ratio_compare(a->error, b->error);

    if (class_of(a) != class_of(b))
        return class_of(a) - class_of(b);
    return by_error != 0 ? by_error : ORDER_OF(a->report, b->report);
}

bool diagnosis_make(struct diagnosis *diagnosis, const struct song *song,
                    const struct observation *observations, size_t count)
{
    *diagnosis = (struct diagnosis){
        .observations = observations,
        .observation_count = count,
        .suspects = calloc(player_count, sizeof *diagnosis->suspects),
    };
    if (!diagnosis->suspects || !survey_start(&diagnosis->survey, song)) {
        diagnosis_free(diagnosis);
        return false;
    }
    for (size_t i = 0; i < player_count; i++) {
        struct rendition *rendition = &diagnosis->survey.reports[i].rendition;

        if (players[i].clock.oversleeps)
            rendition->overhead_seconds = fit_overhead(diagnosis, rendition);
    }
    survey_finish(&diagnosis->survey);
    for (size_t i = 0; i < player_count; i++)
        diagnosis->suspects[i] = question(diagnosis, &diagnosis->survey.reports[i]);
    if (count > 0)
        qsort(diagnosis->suspects, player_count, sizeof *diagnosis->suspects, compare_suspects);
    return true;
}

void diagnosis_free(struct diagnosis *diagnosis)
{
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

    if (!suspect->fits || player == CORRECT_PLAYER || class_of(&diagnosis->suspects[0]) != 0)
        return suspect->fits;

    /* With little enough overhead, one that oversleeps fits whatever `correct` does. */
    return suspect->report->is_wrong && !player_is_fitted(player) &&
           has_observation(diagnosis, player->errs == ERRS_IN_BARS);
}

static bool line_allows_all(const struct diagnosis *diagnosis, const struct line_fit *fit)
{
    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];
        const struct ratio on_line =
            ratio_near(line_fit_at(fit, ratio_approximate(seen->position.seconds)));

        if (!seen->is_of_bar &&
            !observation_allows(seen, ratio_absolute(ratio_subtract(on_line, seen->seconds))))
            return false;
    }
    return true;
}

struct trend diagnosis_trend(const struct diagnosis *diagnosis)
{
    struct line_fit fit = {0};

    for (size_t i = 0; i < diagnosis->observation_count; i++) {
        const struct observation *seen = &diagnosis->observations[i];

        if (!seen->is_of_bar)
            line_fit_add(&fit, ratio_approximate(seen->position.seconds),
                         ratio_approximate(seen->seconds));
    }

    struct trend trend = {
        .count = (size_t)fit.count,
        .has_line = fit.sum_xx > 0,
        .is_close = line_allows_all(diagnosis, &fit),
        .ratio = ratio_near(fit.mean_x > 0 ? fit.mean_y / fit.mean_x : 0),
        .offset_seconds = ratio_near(fit.mean_y - fit.mean_x),
    };

    if (trend.has_line) {
        trend.ratio = ratio_near(line_fit_slope(&fit));
        trend.offset_seconds = ratio_near(line_fit_at(&fit, 0));
    }
    return trend;
}
