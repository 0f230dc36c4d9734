#include "diff/diff_steps.h"

const char *const diff_kind_names[DIFF_KIND_COUNT] = {
    [DIFF_NONE] = "none",           [DIFF_BAR_LINES] = "bar-lines",
    [DIFF_NOTES] = "notes",         [DIFF_LENGTHS] = "lengths",
    [DIFF_OFFSET] = "offset",       [DIFF_RATIO] = "ratio",
    [DIFF_ROUNDING] = "rounding",   [DIFF_TEMPO_CHANGE] = "tempo-change",
    [DIFF_MOVED] = "moved",         [DIFF_IRREGULAR] = "irregular",
    [DIFF_UNRELATED] = "unrelated", [DIFF_JUMP] = "jump",
    [DIFF_EXCERPT] = "excerpt",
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

static void keep_part_of_a(struct diff *diff)
{
    struct note_list *a = &diff->a;
    uint32_t first = 0;
    uint32_t end = 0;

    for (uint32_t i = 0; i < a->count; i++) {
        first += a->notes[i].tick < diff->part.first_tick;
        end += a->notes[i].tick < diff->part.end_tick;
    }
    note_list_keep(a, first, end);
}

/* B may hold the whole song, or just the part. The notes are paired once to learn which, and again
 * when B has been cut to the part and put on A's clock. */
static bool fit_b_to_part(struct diff *diff, struct span *forecast)
{
    if (!diff->has_part || diff->pairing.count == 0 || diff_is_unrelated(diff))
        return true;

    const struct paired_span span = diff_paired_span(diff);
    const double drift = diff_start_drift(diff, span.first);
    const double from = ratio_approximate(diff->part.from_seconds);
    const double to = ratio_approximate(song_seconds(diff->a.song, diff->part.end_tick));
    uint32_t first = note_list_seek(&diff->b, from + drift - diff_near_seconds(diff));
    uint32_t end = diff->part.end_tick > diff->a.song->end_tick
                       ? diff->b.count
                       : note_list_seek(&diff->b, to + diff_start_drift(diff, span.last) -
                                                      diff_near_seconds(diff));

    for (uint32_t i = span.first; i <= span.last; i++) {
        if (diff_is_paired(diff, i)) {
            first = MIN(first, diff->pairing.partners[i]);
            end = MAX(end, diff->pairing.partners[i] + 1);
        }
    }
    note_list_keep(&diff->b, first, end);
    diff->b_starts_at_part = first == 0 && fabs(drift + from) < fabs(drift);
    if (diff->b_starts_at_part)
        note_list_shift(&diff->b, diff->part.from_seconds);
    return diff_pair_starts(diff, forecast);
}

static bool compare(struct diff *diff, const struct progress *progress)
{
    struct span *forecast = calloc((size_t)diff->a.count + 1, sizeof *forecast);
    bool is_made = forecast && reach_percent(diff, progress, 30) &&
                   diff_pair_starts(diff, forecast) && fit_b_to_part(diff, forecast) &&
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
        return diff->has_part ? FAIL(failure, "audio can only be compared with the whole song")
                              : diff_compare_audio(diff, failure);
    if (!load_b(diff, &loading_b))
        return progress_fail(progress, failure);
    if (diff->has_part) {
        keep_part_of_a(diff);
        if (diff->a.count == 0)
            return FAIL(failure, "the chosen part of the song has no notes to compare with this");
    }
    return compare(diff, progress) || progress_fail(progress, failure);
}

bool diff_make(struct diff *diff, const struct song *a, const struct evidence *b,
               const struct diff_part *part, struct ratio within_seconds, enum note_ends ends,
               const struct progress *progress, struct failure *failure)
{
    const size_t room = (size_t)a->note_count + 1;

    *diff = (struct diff){
        .part = part ? *part : (struct diff_part){ratio_whole(0), 0, UINT64_MAX},
        .has_part = part != NULL,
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
