#include "diff/diff_steps.h"

const char *const diff_kind_names[DIFF_KIND_COUNT] = {
    [DIFF_NONE] = "none",           [DIFF_BAR_LINES] = "bar-lines",
    [DIFF_NOTES] = "notes",         [DIFF_LENGTHS] = "lengths",
    [DIFF_OFFSET] = "offset",       [DIFF_RATIO] = "ratio",
    [DIFF_ROUNDING] = "rounding",   [DIFF_TEMPO_CHANGE] = "tempo-change",
    [DIFF_MOVED] = "moved",         [DIFF_IRREGULAR] = "irregular",
    [DIFF_UNRELATED] = "unrelated", [DIFF_JUMP] = "jump",
};

/* More than a double can be out by, at any time in either song. */
static double hair_seconds(const struct song *a, const struct song *b)
{
    return 1e-14 *
           (1 + ratio_approximate(song_end(a).seconds) + ratio_approximate(song_end(b).seconds));
}

/* How far the work has come is told only between steps. */
static bool reach_percent(struct diff *diff, const struct progress *whole, unsigned percent)
{
    diff->progress = progress_part(whole, percent, percent, 100);
    return diff_goes_on(diff);
}

static bool compare(struct diff *diff, const struct progress *progress)
{
    struct span *forecast = calloc((size_t)diff->a.count + 1, sizeof *forecast);
    bool is_made = forecast && reach_percent(diff, progress, 30) &&
                   diff_pair_starts(diff, forecast) &&
                   (!diff_has_any_end(diff) || diff_untangle_singles(diff, forecast)) &&
                   reach_percent(diff, progress, 60) && diff_pair_ends(diff) &&
                   diff_goes_on(diff) && diff_measure(diff) && reach_percent(diff, progress, 70) &&
                   diff_compare_heard(diff) && diff_compare_endings(diff) && diff_goes_on(diff);

    if (is_made) {
        diff_compare_bars(diff);
        is_made = reach_percent(diff, progress, 80) && diff_explain(diff, forecast) &&
                  reach_percent(diff, progress, 95);
    }
    if (is_made)
        diff_classify(diff);
    free(forecast);
    return is_made;
}

static uint32_t count_chords(const struct note_list *list)
{
    uint32_t count = 0;

    for (uint32_t i = 0; i < list->count; i++)
        count += i == 0 || list->notes[i].tick != list->notes[i - 1].tick;
    return count;
}

/* A list without keys may have a time for each note, or for each chord. */
static bool lists_chords(const struct diff *diff)
{
    const uint32_t chords = count_chords(&diff->a);

    return chords < diff->a.count && count_chords(&diff->b) == diff->b.count &&
           diff->b.count <= chords + (diff->a.count - chords) / 2;
}

static bool load_b(struct diff *diff, const struct progress *progress)
{
    const struct evidence *b = diff->evidence;

    if (b->kind == EVIDENCE_SONG)
        return note_list_load(&diff->b, &b->song, diff->ends, progress);
    if (!note_list_of_times(&diff->b, &b->song, &b->list))
        return false;
    if (!b->list.has_keys) {
        note_list_forget_keys(&diff->a);
        diff->counts_chords_once = lists_chords(diff);
    }
    if (diff->counts_chords_once)
        note_list_keep_one_of_each_chord(&diff->a);
    return true;
}

static bool fill(struct diff *diff, const struct song *a, const struct progress *progress,
                 struct failure *failure)
{
    const struct progress loading_a = progress_part(progress, 0, 15, 100);
    const struct progress loading_b = progress_part(progress, 15, 30, 100);

    if (diff->b_kind == EVIDENCE_LIST && diff->evidence->list.notes.count == 0)
        return FAIL(failure, "this gives the length of the song, and no notes to compare");
    if (!diff->pairing.partners || !diff->end_partners || !diff->unsurveyed ||
        !note_list_load(&diff->a, a, diff->ends, &loading_a) || !reach_percent(diff, progress, 15))
        return progress_fail(progress, failure);
    if (diff->b_kind == EVIDENCE_AUDIO)
        return diff_compare_audio(diff, failure);
    return (load_b(diff, &loading_b) && compare(diff, progress)) ||
           progress_fail(progress, failure);
}

bool diff_make(struct diff *diff, const struct song *a, const struct evidence *b,
               struct ratio within_seconds, enum note_ends ends, const struct progress *progress,
               struct failure *failure)
{
    const size_t room = (size_t)a->note_count + 1;

    *diff = (struct diff){
        .evidence = b,
        .b_kind = b->kind,
        .within_seconds = within_seconds,
        .tolerance_seconds = ratio_approximate(within_seconds) + hair_seconds(a, &b->song),
        .ends = ends,
        .pairing.partners = calloc(room, sizeof *diff->pairing.partners),
        .end_partners = calloc(room, sizeof *diff->end_partners),
        .unsurveyed = calloc(player_count, sizeof *diff->unsurveyed),
        .max_drift_seconds = ratio_whole(0),
        .ratio = 1,
    };
    if (fill(diff, a, progress, failure) &&
        (progress_report(progress, 1, 1) || FAIL_STOPPED(failure)))
        return true;
    diff_free(diff);
    return false;
}

void diff_free(struct diff *diff)
{
    player_search_free(&diff->search);
    for (size_t i = 0; diff->unsurveyed && i < player_count; i++)
        rendition_close(&diff->unsurveyed[i]);
    free(diff->unsurveyed);
    survey_free(&diff->survey);
    note_list_free(&diff->a);
    note_list_free(&diff->b);
    free(diff->pairing.partners);
    free(diff->end_partners);
    *diff = (struct diff){0};
}
