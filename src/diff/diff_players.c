/* Which players turn A into B. */
#include "diff/diff_steps.h"
#include "player/pairs.h"

enum {
    SCREENING_PAIRS = 512,
    PAIRS_FOR_TWO_MISTAKES = 8 /* with fewer notes, some two mistakes fit by chance */
};

struct trial {
    struct diff *diff;
    struct span *forecast;
    double *expected; /* room for one key's times */
    double *heard;
    double allowed_seconds;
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
    if (trial->diff->a.count < SCREENING_PAIRS || player_reorders(rendition->rules) ||
        rendition->account.takes_other_forms)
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

/* Of two forms of one mistake, the better stands. */
static void add_explanation(struct diff *diff, struct explanation explanation)
{
    struct explanation *last = &diff->explanations[MAX(diff->explanation_count, 1) - 1];

    if (diff->explanation_count == 0 || explanation.rendition->account.count > 1 ||
        last->rendition->player != explanation.rendition->player)
        diff->explanations[diff->explanation_count++] = explanation;
    else if (explanation.miss_seconds < last->miss_seconds)
        *last = explanation;
}

/* If `correct` will do, a faulty player is named only if it does far better. */
static void try_singles(const struct trial *trial)
{
    struct diff *diff = trial->diff;
    const bool clears_exporters = is_rounded_rightly(diff);
    double allowed_seconds = trial->allowed_seconds;

    for (size_t i = 0; i < diff->suspect_count && allowed_seconds >= 0; i++) {
        struct rendition *rendition = diff->suspects[i];

        if (rendition->rules->clock.oversleeps)
            fit_overhead(diff, rendition);
        if (rendition->rules->span.skips_lead_in ||
            (clears_exporters && player_is_exporter(rendition->rules)) ||
            !passes_screening(trial, rendition))
            continue;

        const struct explanation explanation = try_fully(trial, rendition);

        if (explanation.miss_seconds > allowed_seconds)
            continue;
        add_explanation(diff, explanation);
        if (rendition->player == CORRECT_PLAYER)
            allowed_seconds =
                (explanation.miss_seconds - ratio_approximate(NOTICEABLE_SECONDS) / 2) / 2;
    }
}

static bool is_suspect(const struct diff *diff, const struct player *player)
{
    for (size_t i = 0; i < diff->suspect_count; i++) {
        if (diff->suspects[i]->player == player)
            return true;
    }
    return false;
}

static bool try_pairs(const struct trial *trial)
{
    struct diff *diff = trial->diff;
    struct pair_walk walk = {.survey = &diff->survey};
    struct account pair;

    if (diff->pairing.count < PAIRS_FOR_TWO_MISTAKES || is_rounded_rightly(diff))
        return true;
    while (diff->other_count < MOST_OTHER_RENDITIONS && pair_walk_next(&walk, &pair)) {
        struct rendition *rendition = &diff->others[diff->other_count];
        struct explanation explanation = {rendition, 0, INFINITY};

        if (account_is_fitted(&pair) || !is_suspect(diff, pair.parts[0]) ||
            !is_suspect(diff, pair.parts[1]))
            continue;
        if (!rendition_open_account(rendition, &pair, &diff->survey.passes, &diff->progress))
            return false;
        if (samples_fit(trial, rendition))
            explanation = try_fully(trial, rendition);
        if (explanation.miss_seconds <= trial->allowed_seconds) {
            add_explanation(diff, explanation);
            diff->other_count++;
        } else {
            rendition_close(rendition);
        }
    }
    return true;
}

/* If `correct` needs a lead-in, a player that gives just that offset is named after it. */
static void offer_causes_of_lead_in(const struct trial *trial)
{
    struct diff *diff = trial->diff;

    if (diff->explanation_count != 1 || diff->explanations[0].rendition != diff->suspects[0] ||
        fabs(diff->explanations[0].lead_in_seconds) <= 2 * trial->allowed_seconds)
        return;
    for (size_t i = 1; i < diff->suspect_count; i++) {
        if (player_is_fitted(diff->suspects[i]->player) ||
            !passes_screening(trial, diff->suspects[i]))
            continue;

        const struct explanation explanation = try_fully(trial, diff->suspects[i]);

        if (explanation.miss_seconds + fabs(explanation.lead_in_seconds) <= trial->allowed_seconds)
            add_explanation(diff, explanation);
    }
}

/* A program that works by a coarse clock is up to a step late, besides any mistake. */
static bool try_all(struct trial *trial)
{
    struct diff *diff = trial->diff;
    const double step_seconds =
        diff->b_kind == EVIDENCE_LIST
            ? (double)time_list_step_us(&diff->evidence->list) / MICROSECONDS_PER_SECOND
            : 0;

    try_singles(trial);
    if (diff->explanation_count == 0 && step_seconds > 0) {
        trial->allowed_seconds += step_seconds / 2;
        try_singles(trial);
    }
    if (diff->explanation_count == 0 && !try_pairs(trial))
        return false;
    diff_sort_explanations(diff);
    if (diff->explanation_count > 0 && diff->explanations[0].miss_seconds > diff->tolerance_seconds)
        diff->step_seconds = step_seconds;
    offer_causes_of_lead_in(trial);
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

    if (!diff_survey(diff))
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
        struct trial trial = {diff, forecast, times, times + room, diff->tolerance_seconds};

        has_memory = try_all(&trial) && (diff->explanation_count > 0 || find_nearest(&trial));
    }
    free(times);
    return has_memory;
}
