#include "diff/diff_steps.h"

const char *const diff_kind_names[DIFF_KIND_COUNT] = {
    [DIFF_NONE] = "none",           [DIFF_BAR_LINES] = "bar-lines",
    [DIFF_NOTES] = "notes",         [DIFF_LENGTHS] = "lengths",
    [DIFF_OFFSET] = "offset",       [DIFF_RATIO] = "ratio",
    [DIFF_ROUNDING] = "rounding",   [DIFF_TEMPO_CHANGE] = "tempo-change",
    [DIFF_MOVED] = "moved",         [DIFF_IRREGULAR] = "irregular",
    [DIFF_UNRELATED] = "unrelated",
};

/* More than a double can be out by, at any time in either song. */
static double hair_seconds(const struct song *a, const struct song *b)
{
    return 1e-14 *
           (1 + ratio_approximate(song_end(a).seconds) + ratio_approximate(song_end(b).seconds));
}

static bool compare(struct diff *diff)
{
    struct span *forecast = calloc((size_t)diff->a.count + 1, sizeof *forecast);
    bool has_memory = forecast && diff_pair_starts(diff, forecast) &&
                      (!diff_has_any_end(diff) || diff_untangle_singles(diff, forecast)) &&
                      diff_pair_ends(diff) && diff_measure(diff) && diff_compare_heard(diff);

    if (has_memory) {
        diff_compare_bars(diff);
        has_memory = diff_explain(diff, forecast);
    }
    if (has_memory)
        diff_classify(diff);
    free(forecast);
    return has_memory;
}

static bool begin(struct diff *diff, const struct song *a, const struct song *b,
                  struct ratio within_seconds, enum note_ends ends)
{
    const size_t room = (size_t)a->note_count + 1;

    *diff = (struct diff){
        .within_seconds = within_seconds,
        .tolerance_seconds = ratio_approximate(within_seconds) + hair_seconds(a, b),
        .ends = ends,
        .pairing.partners = calloc(room, sizeof *diff->pairing.partners),
        .end_partners = calloc(room, sizeof *diff->end_partners),
        .max_drift_seconds = ratio_whole(0),
        .ratio = 1,
    };
    return diff->pairing.partners && diff->end_partners && note_list_load(&diff->a, a, ends);
}

bool diff_make(struct diff *diff, const struct song *a, const struct song *b,
               struct ratio within_seconds, enum note_ends ends)
{
    if (begin(diff, a, b, within_seconds, ends) && note_list_load(&diff->b, b, ends) &&
        compare(diff))
        return true;
    diff_free(diff);
    return false;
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

static bool compare_list(struct diff *diff, const struct evidence *b, struct failure *failure)
{
    if (b->list.notes.count == 0)
        return FAIL(failure, "this gives the length of the song, and no notes to compare");
    if (!note_list_of_times(&diff->b, &b->song, &b->list))
        return FAIL_NO_MEMORY(failure);
    if (!b->list.has_keys) {
        note_list_forget_keys(&diff->a);
        diff->counts_chords_once = lists_chords(diff);
    }
    if (diff->counts_chords_once)
        note_list_keep_one_of_each_chord(&diff->a);
    return compare(diff) || progress_fail(&diff->progress, failure);
}

bool diff_make_with(struct diff *diff, const struct song *a, const struct evidence *b,
                    struct ratio within_seconds, enum note_ends ends,
                    const struct progress *progress, struct failure *failure)
{
    bool is_made = begin(diff, a, &b->song, within_seconds, ends) || FAIL_NO_MEMORY(failure);

    diff->progress = progress_part(progress, 0, 1, 1);
    diff->evidence = b;
    diff->b_kind = b->kind;
    if (b->kind == EVIDENCE_SONG)
        is_made = is_made && ((note_list_load(&diff->b, &b->song, ends) && compare(diff)) ||
                              progress_fail(progress, failure));
    else if (b->kind == EVIDENCE_LIST)
        is_made = is_made && compare_list(diff, b, failure);
    else
        is_made = is_made && diff_compare_audio(diff, failure);
    if (!is_made)
        diff_free(diff);
    return is_made;
}

void diff_free(struct diff *diff)
{
    for (size_t i = 0; i < diff->other_count; i++)
        rendition_close(&diff->others[i]);
    free(diff->others);
    survey_free(&diff->survey);
    note_list_free(&diff->a);
    note_list_free(&diff->b);
    free(diff->pairing.partners);
    free(diff->end_partners);
    *diff = (struct diff){0};
}
