/* Which players turn A into B. */
#include "diff/diff_steps.h"

enum {
    SCREENING_PAIRS = 512
};

struct trial {
    struct diff *diff;
    struct span *forecast;
    double *expected; /* room for one key's times */
    double *heard;
};

/* Both sides' times are sorted, since a player may reorder notes and a recording re-pair their
 * ends. */
static void add_key_misses(const struct trial *trial, unsigned key, bool of_ends,
                           struct spread *misses)
{
    const struct diff *diff = trial->diff;
    const double b_end = ratio_approximate(song_end(diff->b.song).seconds);
    size_t count = 0;

    for (uint32_t place = diff->a.key_runs[key]; place < diff->a.key_runs[key + 1]; place++) {
        const uint32_t index = diff->a.by_key[place];
        const uint32_t partner = diff->pairing.partners[index];

        if (partner == NO_PARTNER)
            continue;
        trial->expected[count] = trial->forecast[index].start;
        trial->heard[count] = diff->b.spans[partner].start;
        if (of_ends) {
            trial->expected[count] =
                note_is_released(&diff->a.notes[index]) ? trial->forecast[index].end : INFINITY;
            trial->heard[count] =
                note_is_released(&diff->b.notes[partner]) ? diff->b.spans[partner].end : INFINITY;
        }
        count++;
    }
    array_sort(trial->expected, count, sizeof *trial->expected, compare_doubles);
    array_sort(trial->heard, count, sizeof *trial->heard, compare_doubles);

    /* A player may release at its end what the file leaves sounding. */
    for (size_t i = 0; i < count && !isinf(trial->expected[i]); i++)
        spread_add(misses, fmin(trial->heard[i], b_end) - trial->expected[i]);
}

static struct explanation try_fully(const struct trial *trial, struct rendition *rendition)
{
    struct spread misses = EMPTY_SPREAD;

    lead_in_forecast((struct lead_in){rendition, 0}, &trial->diff->a, trial->forecast);
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        add_key_misses(trial, key, false, &misses);
        add_key_misses(trial, key, true, &misses);
    }
    return (struct explanation){rendition, spread_middle(misses), spread_radius(misses)};
}

/* Most players fail on a few pairs, and so need not be tried on all. */
static bool passes_screening(const struct diff *diff, struct rendition *rendition)
{
    const uint32_t stride = diff->a.count / SCREENING_PAIRS + 1;
    struct spread misses = EMPTY_SPREAD;

    if (stride == 1 || player_reorders(rendition->rules))
        return true;
    for (uint32_t i = 0; i < diff->a.count && spread_radius(misses) <= diff->tolerance_seconds;
         i += stride) {
        if (diff_is_paired(diff, i))
            spread_add(&misses, diff->b.spans[diff->pairing.partners[i]].start -
                                    played_start(rendition, &diff->a.notes[i]));
    }
    return spread_radius(misses) <= diff->tolerance_seconds;
}

static void fit_overhead(const struct diff *diff, struct rendition *rendition)
{
    struct line_fit fit = {0};

    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (diff_is_paired(diff, i))
            line_fit_add(&fit,
                         (double)rendition_gap_count(rendition, ratio_whole(diff->a.notes[i].tick)),
                         diff_start_drift(diff, i));
    }
    rendition->overhead_seconds =
        ratio_reduce(ratio_min(ratio_near(fmax(0, line_fit_slope(&fit))), MOST_OVERHEAD_SECONDS));
}

static bool is_fitted(const struct explanation *explanation)
{
    return player_is_fitted(explanation->rendition->player);
}

static int compare_explanations(const void *first, const void *second)
{
    const struct explanation *a = first;
    const struct explanation *b = second;
    const double a_miss = round(a->miss_seconds * MICROSECONDS_PER_SECOND);
    const double b_miss = round(b->miss_seconds * MICROSECONDS_PER_SECOND);

    if (is_fitted(a) != is_fitted(b))
        return is_fitted(a) - is_fitted(b);
    return a_miss != b_miss ? ORDER_OF(a_miss, b_miss)
                            : ORDER_OF(a->rendition->player, b->rendition->player);
}

/* If `correct` will do, a faulty player is named only if it does far better. */
static void try_all(const struct trial *trial)
{
    struct diff *diff = trial->diff;
    double allowed_seconds = diff->tolerance_seconds;

    for (size_t i = 0; i < player_count && allowed_seconds >= 0; i++) {
        struct rendition *rendition = &diff->survey.reports[i].rendition;

        if (!notes_could_show(&diff->survey.reports[i]))
            continue;
        if (players[i].clock.oversleeps)
            fit_overhead(diff, rendition);
        if (!passes_screening(diff, rendition))
            continue;

        const struct explanation explanation = try_fully(trial, rendition);

        if (explanation.miss_seconds > allowed_seconds)
            continue;
        diff->explanations[diff->explanation_count++] = explanation;
        if (&players[i] == CORRECT_PLAYER)
            allowed_seconds =
                (explanation.miss_seconds - ratio_approximate(NOTICEABLE_SECONDS) / 2) / 2;
    }
    qsort(diff->explanations, diff->explanation_count, sizeof *diff->explanations,
          compare_explanations);
}

/* A real recording has the odd late note, which should not hide a player that fits the rest. */
static bool find_nearest(const struct trial *trial)
{
    struct diff *diff = trial->diff;
    const struct lead_in guess = {lead_in_guess(&diff->survey, &diff->a, &diff->b).rendition, 0};
    double *misses = calloc((size_t)diff->pairing.count + 1, sizeof *misses);
    size_t count = 0;
    uint32_t fit_count = 0;

    if (!misses)
        return false;
    lead_in_forecast(guess, &diff->a, trial->forecast);
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (diff_is_paired(diff, i))
            misses[count++] =
                diff->b.spans[diff->pairing.partners[i]].start - trial->forecast[i].start;
    }
    array_sort(misses, count, sizeof *misses, compare_doubles);

    const double median = misses[count / 2];

    for (size_t i = 0; i < count; i++)
        fit_count += fabs(misses[i] - median) <= diff->tolerance_seconds;
    if (guess.rendition->player != CORRECT_PLAYER && fit_count >= count - count / 4) {
        diff->nearest = try_fully(trial, guess.rendition);
        diff->nearest_fit_count = fit_count;
    }
    free(misses);
    return true;
}

static bool counts_as_b(const struct diff *diff, struct rendition *rendition)
{
    for (uint32_t i = 0; i < diff->a.count; i++) {
        const struct position right = position_at_tick(&diff->a.song->time, diff->a.notes[i].tick);
        const struct position counted = rendition_position(rendition, WORST_TRACK, &right);

        if (!diff_b_counts_as(diff, &counted))
            return false;
    }
    return true;
}

static bool explain_same_notes(struct diff *diff)
{
    const bool has_other_bars = diff->first_bar.fault != FAULT_NONE;

    /* Only its renditions are needed here, so it need not be done. */
    if (!diff->survey.reports && !survey_start(&diff->survey, diff->a.song))
        return false;
    for (size_t i = 0; i < player_count; i++) {
        struct rendition *rendition = &diff->survey.reports[i].rendition;

        if (&players[i] == CORRECT_PLAYER ||
            (has_other_bars && players[i].errs == ERRS_IN_BARS && counts_as_b(diff, rendition)))
            diff->explanations[diff->explanation_count++] =
                (struct explanation){rendition, 0, ratio_approximate(diff->max_drift_seconds)};
    }
    return true;
}

bool diff_explain(struct diff *diff, struct span *forecast)
{
    if (diff->is_same)
        return explain_same_notes(diff);
    if (diff->pairing.count == 0 || diff_is_unrelated(diff))
        return true;

    const size_t room = note_list_longest_run(&diff->a);
    double *times = calloc(2 * room, sizeof *times);
    bool has_memory = times && diff_survey(diff);

    if (has_memory) {
        const struct trial trial = {diff, forecast, times, times + room};

        try_all(&trial);
        has_memory = diff->explanation_count > 0 || find_nearest(&trial);
    }
    free(times);
    return has_memory;
}
