/* How much of A is in B: all of it, an excerpt, or only what chance would give. These go by the
 * pairs alone, whatever B is. */
#include "diff/diff_steps.h"

#include "diff/passages.h"

enum {
    LEAST_EXCERPT_CHORDS = 8,
    LEAST_BARS_LEFT_OUT = 2, /* with fewer, some notes are merely missing */
    EXCERPT_SINGLES_ONE_IN = 10,
    LEAST_TIMES_FOR_A_PLAYER = 32
};

#define LURCH_SECONDS 0.05

struct paired_span diff_paired_span(const struct diff *diff)
{
    struct paired_span span = {0, diff->a.count - 1};

    while (!diff_is_paired(diff, span.first))
        span.first++;
    while (!diff_is_paired(diff, span.last))
        span.last--;
    return span;
}

uint32_t diff_count_paired_chords(const struct diff *diff, uint32_t first, uint32_t end)
{
    uint64_t tick = UINT64_MAX;
    uint32_t count = 0;

    for (uint32_t i = first; i < end; i++) {
        if (diff_is_paired(diff, i) && diff->a.notes[i].tick != tick) {
            tick = diff->a.notes[i].tick;
            count++;
        }
    }
    return count;
}

static uint32_t count_singles(const struct diff *diff, struct paired_span span)
{
    return span.last + 1 - span.first - diff->pairing.count + diff_only_in_b(diff);
}

/* The chords that come far from where the speed of the step before would put them. */
static uint32_t count_lurches(const struct diff *diff, struct paired_span span)
{
    uint32_t last = span.first;
    uint32_t count = 0;
    double slope = 0;

    for (uint32_t i = span.first; i <= span.last; i++) {
        const double gap = diff->a.spans[i].start - diff->a.spans[last].start;

        if (!diff_is_paired(diff, i) || gap < LURCH_SECONDS)
            continue;

        const double step = diff_start_drift(diff, i) - diff_start_drift(diff, last);

        count += last != span.first &&
                 fabs(step - slope * gap) > fmax(LURCH_SECONDS, (1 + slope) * gap / 4);
        slope = step / gap;
        last = i;
    }
    return count;
}

/* Whether many pairs are far from any one offset. */
static bool wanders(const struct diff *diff, struct paired_span span)
{
    uint32_t middle = span.first + (span.last - span.first) / 2;
    uint32_t far_count = 0;

    while (!diff_is_paired(diff, middle))
        middle++;
    for (uint32_t i = span.first; i <= span.last; i++)
        far_count +=
            diff_is_paired(diff, i) &&
            fabs(diff_start_drift(diff, i) - diff_start_drift(diff, middle)) > LURCH_SECONDS;
    return far_count > diff->pairing.count / 5;
}

bool diff_may_be_chance(const struct diff *diff)
{
    const struct paired_span span = diff_paired_span(diff);
    const uint32_t pairs = diff->pairing.count;
    const uint32_t singles = count_singles(diff, span);
    const bool has_player = diff->explanation_count > 0 || diff->nearest.rendition;

    if (has_player && (diff->b.key_mask != 0 || pairs >= LEAST_TIMES_FOR_A_PLAYER))
        return false;

    /* A long song has the keys of any short one, here and there. */
    if (diff->b.key_mask != 0)
        return singles > 2 * (uint64_t)pairs &&
               count_lurches(diff, span) > diff_count_paired_chords(diff, 0, diff->a.count) / 10;

    /* Any rhythm fits some bars at some speed, or the whole if times may be left out. */
    return wanders(diff, span) &&
           (pairs < diff->a.count / 4 ||
            (singles > pairs / 20 && diff->kind != DIFF_RATIO && diff->kind != DIFF_JUMP));
}

static int128 bar_of(const struct diff *diff, uint32_t index)
{
    return note_list_position(&diff->a, diff->a.notes[index].tick).bar;
}

void diff_find_excerpt(struct diff *diff)
{
    const struct paired_span span = diff_paired_span(diff);
    const int128 first_bar = bar_of(diff, span.first);
    const int128 last_bar = bar_of(diff, span.last);

    if (first_bar - bar_of(diff, 0) + bar_of(diff, diff->a.count - 1) - last_bar <
            LEAST_BARS_LEFT_OUT ||
        diff_count_paired_chords(diff, span.first, span.last + 1) < LEAST_EXCERPT_CHORDS ||
        count_singles(diff, span) > diff->pairing.count / EXCERPT_SINGLES_ONE_IN)
        return;
    diff->excerpt = (struct excerpt){
        .first_bar = first_bar,
        .last_bar = last_bar,
        .notes_outside = diff->a.count - (span.last + 1 - span.first),
        .places = count_places(&diff->b, &diff->a, diff_near_seconds(diff)),
    };
}
