#include "player/pairs.h"

/* In units of about 40 ns: a step of a tempo clock. */
#define MOST_WORK 2500000

enum round {
    ROUND_OF_ENDINGS,
    ROUND_OF_MAPS,
    ROUND_OF_GAPS,
    ROUND_COUNT
};

static bool goes_second(const struct player *player)
{
    return player_is_ending(player) || player_is_fitted(player);
}

static bool is_in_order(const struct player *first, const struct player *second)
{
    if (player_is_fitted(first) != player_is_fitted(second))
        return player_is_fitted(second);
    return goes_second(first) != goes_second(second) ? goes_second(second) : first < second;
}

static enum round round_of(const struct player *merged)
{
    if (player_errs_gap_by_gap(merged))
        return ROUND_OF_GAPS;
    return player_is_ending(merged) ? ROUND_OF_ENDINGS : ROUND_OF_MAPS;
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

static bool could_show(const struct player_report *report)
{
    return report->is_wrong || report->rendition.rules->clock.freezes_note_lengths;
}

bool pair_walk_next(struct pair_walk *walk, struct account *pair)
{
    const struct survey *survey = walk->survey;

    while (walk->number < ROUND_COUNT * player_count * player_count) {
        const size_t number = walk->number++;
        const size_t first = number / player_count % player_count;
        const size_t second = number % player_count;

        *pair = (struct account){.parts = {&players[first], &players[second]}, .count = 2};
        if (!could_show(&survey->reports[first]) || !could_show(&survey->reports[second]) ||
            !is_in_order(&players[first], &players[second]))
            continue;

        const struct player merged =
            account_merged(pair, survey->song->time.tempo.division.is_smpte);

        if (round_of(&merged) != number / player_count / player_count || !account_is_possible(pair))
            continue;
        if (walk->work + work_of(&merged, survey->song) <= MOST_WORK &&
            work_of(&merged, survey->song) <= MOST_WORK / 8) {
            walk->work += work_of(&merged, survey->song);
            return true;
        }
        walk->has_left_some_out = true;
    }
    return false;
}
