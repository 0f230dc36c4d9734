/* The players that a diff tries. */
#include "diff/diff_steps.h"

/* 0 if B does not tell. */
static uint32_t export_division(const struct diff *diff)
{
    const uint32_t of_b = diff->b.song ? diff->b.song->time.tempo.division.ticks_per_quarter : 0;

    return diff_is_of_songs(diff) && of_b <= FINEST_EXPORT_TICKS_PER_QUARTER &&
                   of_b != diff->a.song->time.tempo.division.ticks_per_quarter
               ? of_b
               : 0;
}

/* A diff does not look at the song's length. */
bool diff_suspects(const struct diff *diff, const struct player *player)
{
    const struct player_report *report = survey_report(&diff->survey, player);
    const struct rendition *rendition = &report->rendition;

    if (rendition->rules->clock.freezes_note_lengths)
        return diff_has_any_end(diff) && rendition->song->time.tempo.changes.count > 1;
    return rendition->player == CORRECT_PLAYER ||
           (rendition->rules->errs == ERRS_IN_SECONDS && report->first_tick != UINT64_MAX);
}

static bool add_other_form(struct diff *diff, const struct player *player)
{
    struct combination combination = combination_of(player);
    struct rendition *rendition = &diff->unsurveyed[player - players];

    combination.takes_other_forms = true;
    if (!rendition_open_combination(rendition, &combination, &diff->survey.passes, &diff->progress))
        return false;
    diff->suspects[diff->suspect_count++] = rendition;
    return true;
}

bool diff_survey(struct diff *diff)
{
    if (diff->suspect_count > 0)
        return true;
    if (!survey_make(&diff->survey, diff->a.song, export_division(diff), &diff->progress))
        return false;
    for (size_t i = 0; i < player_count; i++) {
        if (!diff_suspects(diff, &players[i]))
            continue;
        diff->suspects[diff->suspect_count++] = &diff->survey.reports[i].rendition;
        if (players[i].other_clock && !add_other_form(diff, &players[i]))
            return false;
    }
    return true;
}
