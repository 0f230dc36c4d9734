#include "player/player_search.h"

#include <limits.h>

/* In units of about 40 ns: a step of a tempo clock. */
#define MOST_WORK 2500000

/* The cheap combinations come first, since the work may run out. */
enum round {
    ROUND_OF_ENDINGS,
    ROUND_OF_MAPS,
    ROUND_OF_GAPS,
    ROUND_COUNT
};

unsigned fit_rank(const struct fit *fit)
{
    if (!does_fit(fit))
        return UINT_MAX;
    return (4U * fit->is_by_chance + 2U * combination_is_fitted(&fit->combination) +
            fit->closeness) *
               100 +
           combination_complexity(&fit->combination);
}

size_t player_search_tie_count(const struct player_search *search)
{
    size_t count = 0;

    while (count < search->count && does_fit(&search->fits[count]) &&
           fit_rank(&search->fits[count]) == fit_rank(search->fits))
        count++;
    return count;
}

static int compare_fits(const void *first, const void *second)
{
    const struct fit *a = first;
    const struct fit *b = second;
    const int by_miss = ratio_compare(a->miss, b->miss);

    if (fit_rank(a) != fit_rank(b))
        return ORDER_OF(fit_rank(a), fit_rank(b));
    return by_miss != 0 ? by_miss : ORDER_OF(a->number, b->number);
}

void player_search_sort(struct player_search *search)
{
    array_sort(search->fits, search->count, sizeof *search->fits, compare_fits);
}

static bool is_surveyed(const struct combination *combination)
{
    return combination->count == 1 && !combination->takes_other_forms;
}

static void free_fit(const struct fit *fit)
{
    if (fit->report && !is_surveyed(&fit->combination)) {
        rendition_close(&fit->report->rendition);
        free(fit->report);
    }
}

void player_search_free(struct player_search *search)
{
    while (search->count > 0)
        free_fit(&search->fits[--search->count]);
}

static bool open_report(const struct player_search *search, struct fit *fit)
{
    if (is_surveyed(&fit->combination)) {
        fit->report = survey_report(search->survey, fit->combination.parts[0]);
        return true;
    }
    fit->report = calloc(1, sizeof *fit->report);
    return fit->report && rendition_open_combination(&fit->report->rendition, &fit->combination,
                                                     &search->survey->passes, &search->progress);
}

/* Replaces `best` if this form does better. */
static bool try_form(struct player_search *search, struct combination combination, struct fit *best)
{
    struct fit fit = {.combination = combination,
                      .number = search->tried_count++,
                      .closeness = DOES_NOT_FIT,
                      .miss = ratio_whole(0)};

    if (!search->admits(search, &combination) || !combination_is_possible(&combination))
        return true;

    const bool is_measured = progress_report(&search->progress, 0, 1) &&
                             (!search->survey || open_report(search, &fit)) &&
                             search->measure(search, &fit);

    if (is_measured && fit.report)
        fit.combination = fit.report->rendition.combination;
    if (is_measured && (best->combination.count == 0 || compare_fits(&fit, best) < 0)) {
        free_fit(best);
        *best = fit;
    } else {
        free_fit(&fit);
    }
    return is_measured;
}

static void keep(struct player_search *search, struct fit fit)
{
    struct fit *worst = NULL;
    size_t combined_count = 0;

    for (struct fit *kept = search->fits; kept < search->fits + search->count; kept++) {
        if (kept->combination.count == 1)
            continue;
        combined_count++;
        if (!worst || fit_rank(kept) > fit_rank(worst) ||
            (fit_rank(kept) == fit_rank(worst) && kept->number > worst->number))
            worst = kept;
    }
    if (fit.combination.count == 1 || combined_count < search->most_kept) {
        search->fits[search->count++] = fit;
    } else if (worst && fit_rank(&fit) < fit_rank(worst)) {
        free_fit(worst);
        *worst = fit;
    } else {
        free_fit(&fit);
    }
}

static bool try_combination(struct player_search *search, struct combination combination)
{
    struct fit best = {.closeness = DOES_NOT_FIT};
    bool is_tried = true;

    for (int form = 0; is_tried && form <= combination_has_other_form(&combination); form++) {
        combination.takes_other_forms = form;
        is_tried = try_form(search, combination, &best);
    }
    if (does_fit(&best) || best.combination.count == 1)
        keep(search, best);
    else
        free_fit(&best);
    return is_tried;
}

bool player_search_around(struct player_search *search, struct combination base)
{
    bool is_tried = try_combination(search, base);

    for (size_t i = 1; is_tried && i < player_count && base.count < MOST_MISTAKES; i++)
        is_tried = try_combination(search, combination_with(base, &players[i]));
    player_search_sort(search);
    return is_tried;
}

static uint64_t work_of(const struct player *merged, const struct song *song)
{
    const bool copies_tempos =
        merged->ticks.mistake != TICKS_ARE_RIGHT || merged->tempo.source != TEMPOS_OF_ALL_TRACKS;
    const bool visits_tracks = player_splits_tracks(merged) || merged->span.last_tick;

    return song->time.stored[MAP_TEMPO].count * (copies_tempos ? 4 : 1) +
           song->time.stored[MAP_SIGNATURE].count + (visits_tracks ? 32 * song->track_count : 0) +
           (player_errs_gap_by_gap(merged) ? song->event_count / 8 : 0) +
           (merged->clock.sends_one_event_a_poll ? song->event_count / 64 : 0);
}

/* Whether this is its round, and there is work left for it. */
static bool take_turn(struct player_search *search, const struct combination *combination,
                      enum round round)
{
    if (!search->survey)
        return true;

    const struct song *song = search->survey->song;
    const struct player merged =
        combination_merged(combination, song->time.tempo.division.is_smpte);
    const enum round own_round = player_errs_gap_by_gap(&merged) ? ROUND_OF_GAPS
                                 : player_is_ending(&merged)     ? ROUND_OF_ENDINGS
                                                                 : ROUND_OF_MAPS;
    const uint64_t work = work_of(&merged, song);

    if (round != own_round || !combination_is_possible(combination) ||
        !search->admits(search, combination))
        return false;
    if (work > MOST_WORK / 8 || search->work + work > MOST_WORK) {
        search->has_left_some_out = true;
        return false;
    }
    search->work += work;
    return true;
}

static bool could_show(const struct player_search *search, const struct player *player)
{
    const struct player_report *report =
        search->survey ? survey_report(search->survey, player) : NULL;

    /* A last tick that is too short to notice can be a long one at a wrong tempo. */
    if (report && player->span.last_tick)
        return player->span.last_tick(search->survey->song) != search->survey->song->end_tick;
    return !report || report->is_wrong || report->rendition.rules->clock.freezes_note_lengths;
}

/* The order of the parts: as in the table, but endings follow, and then what is fitted. */
static size_t place_in_order(const struct player *player)
{
    const size_t group = player_is_fitted(player) ? 2 : player_is_ending(player);

    return group * player_count + (size_t)(player - players);
}

/* Tries each way of adding so many players to `base`. */
// NOLINTNEXTLINE(misc-no-recursion): it goes no deeper than MOST_MISTAKES
static bool try_adding(struct player_search *search, struct combination base, size_t count,
                       enum round round)
{
    if (count == 0)
        return !take_turn(search, &base, round) || try_combination(search, base);
    for (const struct player *next = players + 1; next < players + player_count; next++) {
        if (place_in_order(next) > place_in_order(base.parts[base.count - 1]) &&
            could_show(search, next) &&
            !try_adding(search, combination_with(base, next), count - 1, round))
            return false;
    }
    return true;
}

/* The simplest that so many players can be is an ending, with mistakes for the rest. */
static bool could_do_better(const struct player_search *search, size_t count)
{
    return search->count == 0 ||
           fit_rank(search->fits) >= 2 * count - 1 - search->tries_endings_always;
}

bool player_search_run(struct player_search *search, const struct progress *progress)
{
    const struct combination correct = combination_of(CORRECT_PLAYER);

    search->progress = progress_part(progress, 0, 0, 1);

    const enum round round_count = search->survey ? ROUND_COUNT : 1;
    bool is_run = player_search_around(search, correct);

    for (size_t count = 2; count <= search->most_mistakes && could_do_better(search, count);
         count++) {
        for (enum round round = 0; is_run && round < round_count; round++)
            is_run = try_adding(search, correct, count, round);
        player_search_sort(search);
    }
    return is_run;
}
