/* Which players turn A into B. */
#include "diff/diff_steps.h"

enum {
    SCREENING_PAIRS = 512,
    MOST_COMBINATIONS = 12,
    PAIRS_FOR_TWO_MISTAKES = 8 /* with fewer notes, some two mistakes fit by chance */
};

struct trial {
    struct diff *diff;
    struct span *forecast;
    double *expected; /* room for one key's times */
    double *heard;
    double allowed_seconds; /* the tolerance, and what a coarse clock adds */
    bool clears_exporters;
};

/* Both sides' times are sorted, since a player may reorder notes and a recording re-pair their
 * ends. */
static void add_key_misses(const struct trial *trial, unsigned key, bool of_ends,
                           struct spread *misses)
{
    const struct diff *diff = trial->diff;
    const double b_end = ratio_approximate(song_end(diff->b.song).seconds) +
                         (diff->b_starts_at_part ? ratio_approximate(diff->part.from_seconds) : 0);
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

    lead_in_forecast((struct lead_in){rendition, 0}, &trial->diff->a, trial->forecast,
                     &trial->diff->progress);
    for (unsigned key = 0; key < MIDI_KEYS && diff_goes_on(trial->diff); key++) {
        add_key_misses(trial, key, false, &misses);
        if (diff_has_any_end(trial->diff))
            add_key_misses(trial, key, true, &misses);
    }
    return (struct explanation){rendition, spread_middle(misses), spread_radius(misses)};
}

static bool samples_fit(const struct trial *trial, struct rendition *rendition)
{
    const struct diff *diff = trial->diff;
    const uint32_t stride = diff->a.count / SCREENING_PAIRS + 1;
    struct spread misses = EMPTY_SPREAD;

    for (uint32_t i = 0; i < diff->a.count && spread_radius(misses) <= trial->allowed_seconds;
         i += stride) {
        if (diff_is_paired(diff, i))
            spread_add(&misses, diff->b.spans[diff->pairing.partners[i]].start -
                                    played_start(rendition, &diff->a.notes[i]));
    }
    return spread_radius(misses) <= trial->allowed_seconds;
}

/* However notes are reordered, each of a key lies between that key's first and last. */
static bool samples_have_room(const struct trial *trial, struct rendition *rendition)
{
    const struct diff *diff = trial->diff;
    struct spread lead_ins = {-INFINITY, INFINITY};

    for (uint32_t i = 0; i < diff->a.count; i += diff->a.count / SCREENING_PAIRS + 1) {
        if (!diff_is_paired(diff, i))
            continue;

        const uint32_t *run = &diff->b.key_runs[note_list_key(&diff->a, i)];
        const double seconds = played_start(rendition, &diff->a.notes[i]);

        lead_ins.low = fmax(lead_ins.low, diff->b.starts_by_key[run[0]] - seconds);
        lead_ins.high = fmin(lead_ins.high, diff->b.starts_by_key[run[1] - 1] - seconds);
    }
    return lead_ins.low <= lead_ins.high + 2 * trial->allowed_seconds;
}

/* Most players fail on a few pairs, and so need not be tried on all. */
static bool passes_screening(const struct trial *trial, struct rendition *rendition)
{
    if (rendition->combination.count == 1 &&
        (trial->diff->a.count < SCREENING_PAIRS || player_reorders(rendition->rules) ||
         rendition->combination.takes_other_forms))
        return samples_have_room(trial, rendition);
    return samples_fit(trial, rendition);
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
    rendition->combination.overhead_seconds =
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

void diff_sort_explanations(struct diff *diff)
{
    qsort(diff->explanations, diff->explanation_count, sizeof *diff->explanations,
          compare_explanations);
}

/* Whether each note lies on B's nearest tick, which no exporter can be blamed for. */
static bool is_rounded_rightly(const struct diff *diff)
{
    const struct ratio scale = ratio_of(diff->survey.passes.export_ticks_per_quarter,
                                        diff->a.song->time.tempo.division.ticks_per_quarter);

    for (uint32_t i = 0; i < diff->a.count && scale.numerator > 0 && scale.denominator > 0; i++) {
        if (diff_is_paired(diff, i) &&
            ratio_compare(ratio_absolute(ratio_subtract(
                              ratio_times(scale, diff->a.notes[i].tick),
                              ratio_whole(diff->b.notes[diff->pairing.partners[i]].tick))),
                          ratio_of(1, 2)) > 0)
            return false;
    }
    return scale.numerator > 0;
}

static bool measure(const struct player_search *search, struct fit *fit)
{
    const struct trial *trial = search->context;
    struct rendition *rendition = &fit->report->rendition;

    if (rendition->rules->clock.oversleeps)
        fit_overhead(trial->diff, rendition);
    if (!passes_screening(trial, rendition))
        return true;

    const struct explanation explanation = try_fully(trial, rendition);

    if (explanation.miss_seconds <= trial->allowed_seconds)
        fit->closeness = explanation.miss_seconds <= trial->diff->tolerance_seconds ? FITS_CLOSELY
                                                                                    : FITS_COARSELY;
    fit->miss = ratio_near(explanation.miss_seconds);
    fit->lead_in_seconds = explanation.lead_in_seconds;
    return true;
}

/* If `correct` will do, a faulty player is named only if it does far better, and never for a drift
 * that is under the tolerance. */
static double miss_to_beat(const struct diff *diff, const struct fit *correct)
{
    const double miss = ratio_approximate(correct->miss);

    if (2 * miss <= diff->tolerance_seconds || diff->starts_off + diff->ends_off == 0)
        return -1;
    return miss / 2 - ratio_approximate(NOTICEABLE_SECONDS) / 4;
}

static bool needs_lead_in(const struct trial *trial, const struct fit *fit)
{
    return fabs(fit->lead_in_seconds) > 2 * trial->allowed_seconds;
}

static bool admits(const struct player_search *search, const struct combination *tried)
{
    const struct trial *trial = search->context;
    const struct fit *best = search->fits;

    for (size_t i = 0; i < tried->count; i++) {
        if (!diff_suspects(trial->diff, tried->parts[i]))
            return false;
    }
    if (search->count == 0)
        return true;
    if (tried->count > 1)
        return (!does_fit(best) || best->combination.count > 1) && !combination_is_fitted(tried) &&
               trial->diff->pairing.count >= PAIRS_FOR_TWO_MISTAKES && !trial->clears_exporters;

    /* So far the first is `correct`. */
    return !(trial->clears_exporters && player_is_exporter(tried->parts[0])) &&
           (!does_fit(best) || miss_to_beat(trial->diff, best) >= 0 || needs_lead_in(trial, best));
}

static void add_explanation(struct diff *diff, const struct fit *fit)
{
    diff->explanations[diff->explanation_count++] = (struct explanation){
        &fit->report->rendition, fit->lead_in_seconds, ratio_approximate(fit->miss)};
}

/* If `correct` needs a lead-in, a player that gives just that offset is named after it. */
static void offer_causes_of_lead_in(const struct trial *trial, const struct player_search *search)
{
    for (const struct fit *fit = search->fits + 1; fit < search->fits + search->count; fit++) {
        if (does_fit(fit) && !combination_is_fitted(&fit->combination) &&
            ratio_approximate(fit->miss) + fabs(fit->lead_in_seconds) <= trial->allowed_seconds)
            add_explanation(trial->diff, fit);
    }
}

/* Coarse fits are named only if there is no close one. */
static void name_fits(const struct trial *trial, const struct player_search *search)
{
    struct diff *diff = trial->diff;
    const struct fit *end = search->fits + search->count;
    const struct fit *correct = NULL;
    enum closeness closeness = FITS_COARSELY;

    for (const struct fit *fit = search->fits; fit < end; fit++)
        closeness = MIN(closeness, fit->closeness);
    for (const struct fit *fit = search->fits; fit < end; fit++) {
        if (fit->closeness != closeness)
            continue;
        if (!correct || ratio_approximate(fit->miss) <= miss_to_beat(diff, correct))
            add_explanation(diff, fit);
        if (fit_player(fit) == CORRECT_PLAYER)
            correct = fit;
    }
    diff_sort_explanations(diff);
    if (correct && diff->explanation_count == 1 && needs_lead_in(trial, correct))
        offer_causes_of_lead_in(trial, search);
}

/* A program that works by a coarse clock is up to a step late, besides any mistake. */
static bool try_all(struct trial *trial)
{
    struct diff *diff = trial->diff;
    const double step_seconds =
        diff->b_kind == EVIDENCE_LIST
            ? (double)time_list_step_us(&diff->evidence->list) / MICROSECONDS_PER_SECOND
            : 0;

    trial->allowed_seconds = diff->tolerance_seconds + step_seconds / 2;
    trial->clears_exporters = is_rounded_rightly(diff);
    diff->search = (struct player_search){.survey = &diff->survey,
                                          .most_mistakes = 2,
                                          .most_kept = MOST_COMBINATIONS,
                                          .admits = admits,
                                          .measure = measure,
                                          .context = trial};
    if (!player_search_run(&diff->search, &diff->progress))
        return false;
    name_fits(trial, &diff->search);
    if (diff->explanation_count > 0 && diff->explanations[0].miss_seconds > diff->tolerance_seconds)
        diff->step_seconds = step_seconds;
    return true;
}

/* A real recording has the odd late note, which should not hide a player that fits the rest. */
static bool find_nearest(const struct trial *trial)
{
    struct diff *diff = trial->diff;
    const struct lead_in guess = {
        lead_in_guess(diff->suspects, diff->suspect_count, &diff->a, &diff->b).rendition, 0};
    double *misses = calloc((size_t)diff->pairing.count + 1, sizeof *misses);
    size_t count = 0;
    uint32_t fit_count = 0;

    if (!misses)
        return false;
    lead_in_forecast(guess, &diff->a, trial->forecast, &diff->progress);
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

    for (size_t i = 0; i < player_count; i++) {
        struct rendition *rendition = &diff->unsurveyed[i];

        if (i > 0 && !(has_other_bars && players[i].errs == ERRS_IN_BARS))
            continue;
        if (!diff_goes_on(diff) || !rendition_open(rendition, diff->a.song, &players[i]))
            return false;
        if (i == 0 || counts_as_b(diff, rendition))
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
        struct trial trial = {
            .diff = diff, .forecast = forecast, .expected = times, .heard = times + room};

        has_memory = try_all(&trial) && (diff->explanation_count > 0 || find_nearest(&trial));
    }
    free(times);
    return has_memory;
}
