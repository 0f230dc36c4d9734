#include "tui/document/comparison.h"

#include "common/diff_verdict.h"
#include "tui/document/sketch.h"

static enum note_fault fault_of(const struct diff *diff, uint32_t a)
{
    if (!diff_is_paired(diff, a))
        return FAULT_ONLY_IN_A;
    if (fabs(diff_start_drift(diff, a)) > diff->tolerance_seconds)
        return FAULT_START;
    return diff_has_end(diff, a) && fabs(diff_end_drift(diff, a)) > diff->tolerance_seconds
               ? FAULT_END
               : FAULT_NONE;
}

static int compare_rows(const void *first, const void *second)
{
    const struct differing_note *one = first;
    const struct differing_note *other = second;

    if (one->seconds != other->seconds)
        return ORDER_OF(one->seconds, other->seconds);
    return one->a != other->a ? ORDER_OF(one->a, other->a) : ORDER_OF(one->b, other->b);
}

static bool list_rows(struct comparison *comparison)
{
    const struct diff *diff = &comparison->diff;
    bool *is_paired = calloc((size_t)diff->b.count + 1, sizeof *is_paired);
    bool is_whole = is_paired != NULL;

    for (uint32_t a = 0; a < diff->a.count && is_whole; a++) {
        const uint32_t b = diff_is_paired(diff, a) ? diff->pairing.partners[a] : NO_NOTE;
        const struct differing_note row = {diff->a.spans[a].start, a, b, fault_of(diff, a)};

        if (b != NO_NOTE)
            is_paired[b] = true;
        is_whole = row.fault == FAULT_NONE || ARRAY_PUSH(&comparison->rows, row);
    }
    for (uint32_t b = 0; b < diff->b.count && is_whole; b++) {
        const struct differing_note row = {diff->b.spans[b].start, NO_NOTE, b, FAULT_ONLY_IN_B};

        is_whole = is_paired[b] || ARRAY_PUSH(&comparison->rows, row);
    }
    free(is_paired);
    if (diff_only_in_b(diff) > 0)
        ARRAY_SORT(&comparison->rows, compare_rows);
    return is_whole;
}

static bool fill(struct comparison *comparison, const struct evidence *b, struct failure *failure)
{
    const struct diff *diff = &comparison->diff;
    const bool is_song = diff_is_of_songs(diff);

    drift_plot_make(&comparison->plot, diff);
    add_diff_kind(&comparison->verdict, diff);
    text_add_char(&comparison->verdict, ' ');
    add_diff_players(&comparison->verdict, diff);
    if (!is_song && !sketch_open(&comparison->sketch, &diff->b, failure))
        return false;
    return (list_rows(comparison) &&
            history_open(&comparison->heard, is_song ? &b->song : &comparison->sketch)) ||
           FAIL_NO_MEMORY(failure);
}

struct comparison *comparison_make(const struct song *a, const struct evidence *b,
                                   const struct progress *progress, struct failure *failure)
{
    struct comparison *comparison = calloc(1, sizeof *comparison);

    if (comparison ? !diff_make(&comparison->diff, a, b, NULL, evidence_usual_within(b),
                                ENDS_AS_WRITTEN, progress, failure)
                   : !FAIL_NO_MEMORY(failure)) {
        free(comparison);
        return NULL;
    }
    if (fill(comparison, b, failure))
        return comparison;
    comparison_free(comparison);
    return NULL;
}

void comparison_free(struct comparison *comparison)
{
    if (!comparison)
        return;
    history_close(&comparison->heard);
    song_close(&comparison->sketch);
    diff_free(&comparison->diff);
    text_free(&comparison->verdict);
    ARRAY_FREE(&comparison->rows);
    free(comparison);
}

struct row_search {
    const struct differing_note *rows;
    double seconds;
};

static bool is_before(const void *context, size_t index)
{
    const struct row_search *search = context;

    return search->rows[index].seconds < search->seconds;
}

size_t comparison_rows_before(const struct comparison *comparison, double seconds)
{
    return bisect(comparison->rows.count, is_before,
                  &(struct row_search){comparison->rows.items, seconds});
}
