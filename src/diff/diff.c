#include "diff/diff_steps.h"

const char *const diff_kind_names[DIFF_KIND_COUNT] = {
    [DIFF_NONE] = "none",           [DIFF_BAR_LINES] = "bar-lines",
    [DIFF_NOTES] = "notes",         [DIFF_LENGTHS] = "lengths",
    [DIFF_OFFSET] = "offset",       [DIFF_RATIO] = "ratio",
    [DIFF_ROUNDING] = "rounding",   [DIFF_TEMPO_CHANGE] = "tempo-change",
    [DIFF_MOVED] = "moved",         [DIFF_IRREGULAR] = "irregular",
    [DIFF_UNRELATED] = "unrelated",
};

bool diff_survey(struct diff *diff)
{
    if (survey_is_done(&diff->survey))
        return true;
    if (!survey_start(&diff->survey, diff->a.song))
        return false;
    survey_finish(&diff->survey);
    return true;
}

/* More than a double can be out by, at any time in either song. */
static double hair_seconds(const struct diff *diff)
{
    return 1e-14 * (1 + ratio_approximate(song_end(diff->a.song).seconds) +
                    ratio_approximate(song_end(diff->b.song).seconds));
}

static bool compare(struct diff *diff, struct span *forecast)
{
    diff->tolerance_seconds = ratio_approximate(diff->within_seconds) + hair_seconds(diff);
    if (!diff_pair_starts(diff, forecast) || !diff_untangle_singles(diff, forecast) ||
        !diff_pair_ends(diff) || !diff_measure(diff) || !diff_compare_heard(diff))
        return false;
    diff_compare_bars(diff);
    if (!diff_explain(diff, forecast))
        return false;
    diff_classify(diff);
    return true;
}

bool diff_make(struct diff *diff, const struct song *a, const struct song *b,
               struct ratio within_seconds, enum note_ends ends)
{
    const size_t room = (size_t)a->note_count + 1;
    struct span *forecast = calloc(room, sizeof *forecast);

    *diff = (struct diff){
        .within_seconds = within_seconds,
        .ends = ends,
        .pairing.partners = calloc(room, sizeof *diff->pairing.partners),
        .end_partners = calloc(room, sizeof *diff->end_partners),
        .max_drift_seconds = ratio_whole(0),
        .ratio = 1,
    };

    const bool is_made = forecast && diff->pairing.partners && diff->end_partners &&
                         note_list_load(&diff->a, a, ends) && note_list_load(&diff->b, b, ends) &&
                         compare(diff, forecast);

    free(forecast);
    if (!is_made)
        diff_free(diff);
    return is_made;
}

void diff_free(struct diff *diff)
{
    survey_close(&diff->survey);
    note_list_free(&diff->a);
    note_list_free(&diff->b);
    free(diff->pairing.partners);
    free(diff->end_partners);
    *diff = (struct diff){0};
}
