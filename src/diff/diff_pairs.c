/* Pairing the notes of a diff: several ways are tried, and the one that supposes least is kept. */
#include "diff/diff_steps.h"

#include "diff/alignment.h"
#include "diff/passages.h"
#include "timeline/source.h"

/* A lone note further than this from its place is taken for one missing and one extra. */
#define USUAL_REACH_SECONDS 0.3

struct contest {
    struct diff *diff;
    struct span *forecast;
    struct span *best_forecast;
    struct pairing entry;
    double best_cost;
    double least_possible_cost; /* the notes that a key has on one side more than on the other */
};

static void judge(struct contest *contest, const struct span *forecast, const struct span *expected,
                  const uint32_t *order)
{
    struct diff *diff = contest->diff;
    const double cost = pairing_cost(&contest->entry, &diff->a, &diff->b, expected, order);

    if (cost < contest->best_cost) {
        const struct pairing beaten = diff->pairing;

        diff->pairing = contest->entry;
        contest->entry = beaten;
        contest->best_cost = cost;
        memcpy(contest->best_forecast, forecast, diff->a.count * sizeof *forecast);
    }
}

static bool enter_forecast(struct contest *contest, const struct span *forecast,
                           const struct span *expected)
{
    const struct diff *diff = contest->diff;

    if (!pair_by_forecast(&contest->entry, &diff->a, &diff->b, forecast,
                          fmax(USUAL_REACH_SECONDS, diff->tolerance_seconds), &diff->progress))
        return false;
    judge(contest, forecast, expected, NULL);
    return true;
}

static bool enter_same_times(struct contest *contest)
{
    return enter_forecast(contest, contest->diff->a.spans, contest->diff->a.spans);
}

static bool enter_passages(struct contest *contest)
{
    const struct diff *diff = contest->diff;

    if (contest->least_possible_cost == 0 ||
        !forecast_by_passages(&diff->a, &diff->b, diff_near_seconds(diff), contest->forecast))
        return true;
    if (!pair_by_forecast(&contest->entry, &diff->a, &diff->b, contest->forecast,
                          diff_near_seconds(diff), &diff->progress))
        return false;
    for (uint32_t i = 0, last = NO_PARTNER; i < diff->a.count; i++) {
        if (contest->entry.partners[i] != NO_PARTNER) {
            last = i;
        } else if (last != NO_PARTNER) {
            /* A single note may yet hold the release of a paired one, and so needs a place. */
            const double delay = contest->forecast[last].start - diff->a.spans[last].start;

            contest->forecast[i] =
                (struct span){diff->a.spans[i].start + delay, diff->a.spans[i].end + delay};
        }
    }
    judge(contest, contest->forecast, diff->a.spans, NULL);
    return true;
}

static bool enter_plain_order(struct contest *contest)
{
    if (contest->least_possible_cost == 0) {
        pair_in_order(&contest->entry, &contest->diff->a, &contest->diff->b);
        judge(contest, contest->diff->a.spans, contest->diff->a.spans, NULL);
    }
    return true;
}

/* Sorts the indexes in `from`, or else all, by track, and keeps their order within each. */
static bool sort_by_track(const struct note_list *list, const uint32_t *from, uint32_t *sorted)
{
    uint32_t *next = calloc(list->song->file_track_count + 1, sizeof *next);

    if (!next)
        return false;
    for (uint32_t i = 0; i < list->count; i++)
        next[list->notes[i].track + 1]++;
    for (size_t track = 1; track < list->song->file_track_count; track++)
        next[track] += next[track - 1];
    for (uint32_t i = 0; i < list->count; i++) {
        const uint32_t index = from ? from[i] : i;

        sorted[next[list->notes[index].track]++] = index;
    }
    free(next);
    return true;
}

/* Where one track runs ahead, the notes of a key keep their order only within each track. */
static bool enter_order_in_tracks(struct contest *contest)
{
    const struct note_list *a = &contest->diff->a;
    const struct note_list *b = &contest->diff->b;

    if (contest->least_possible_cost > 0 || !diff_is_of_songs(contest->diff))
        return true;

    uint32_t *in_a = calloc(2 * (size_t)a->count + 1, sizeof *in_a);

    if (!in_a)
        return false;

    uint32_t *in_b = in_a + a->count;
    bool has_memory = sort_by_track(a, a->by_key, in_a) && sort_by_track(b, b->by_key, in_b);
    uint32_t count = 0;

    for (; has_memory && count < a->count && a->notes[in_a[count]].key == b->notes[in_b[count]].key;
         count++) {
        contest->entry.partners[in_a[count]] = in_b[count];
        contest->forecast[in_a[count]] = b->spans[in_b[count]];
    }
    contest->entry.count = count;
    has_memory = has_memory && sort_by_track(a, NULL, in_a);
    if (has_memory && count == a->count)
        judge(contest, contest->forecast, a->spans, in_a);
    free(in_a);
    return has_memory;
}

static bool enter_likeliest_player(struct contest *contest)
{
    struct diff *diff = contest->diff;

    if (!diff_survey(diff))
        return false;
    lead_in_forecast(lead_in_guess(diff->suspects, diff->suspect_count, &diff->a, &diff->b),
                     &diff->a, contest->forecast, &diff->progress);
    return enter_forecast(contest, contest->forecast, contest->forecast);
}

static bool enter_alignment(struct contest *contest)
{
    const struct diff *diff = contest->diff;

    /* With every note paired, it could only find the plain order again or leave some out. */
    if (diff->pairing.count == MAX(diff->a.count, diff->b.count) && contest->best_cost < 2)
        return true;
    return forecast_by_alignment(&diff->a, &diff->b, contest->forecast, &diff->progress) &&
           enter_forecast(contest, contest->forecast, diff->a.spans);
}

static bool is_settled(const struct contest *contest)
{
    const struct diff *diff = contest->diff;

    if (contest->best_cost <= contest->least_possible_cost)
        return true;
    if (isinf(contest->best_cost) || diff->pairing.count != MAX(diff->a.count, diff->b.count))
        return false;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (fabs(diff_start_drift(diff, i)) > diff->tolerance_seconds)
            return false;
    }
    return true;
}

bool diff_pair_starts(struct diff *diff, struct span *forecast)
{
    static bool (*const ways[])(struct contest *) = {enter_plain_order,     enter_passages,
                                                     enter_same_times,      enter_likeliest_player,
                                                     enter_order_in_tracks, enter_alignment};
    struct contest contest = {
        .diff = diff,
        .forecast = calloc((size_t)diff->a.count + 1, sizeof *forecast),
        .best_forecast = forecast,
        .entry.partners = calloc((size_t)diff->a.count + 1, sizeof *contest.entry.partners),
        .best_cost = INFINITY,
    };
    bool is_made = contest.forecast && contest.entry.partners;

    for (unsigned key = 0; key < MIDI_KEYS; key++)
        contest.least_possible_cost +=
            fabs((double)note_list_key_count(&diff->a, key) - note_list_key_count(&diff->b, key));
    for (size_t i = 0; i < COUNT_OF(ways) && is_made && !is_settled(&contest); i++)
        is_made = diff_goes_on(diff) && ways[i](&contest);
    free(contest.forecast);
    free(contest.entry.partners);
    return is_made;
}

/* Sorts by its end, with those never released last. */
static struct timed_note by_end(const struct note_list *list, uint32_t index)
{
    const double end = note_is_released(&list->notes[index]) ? list->spans[index].end : INFINITY;

    return (struct timed_note){.span = {end, list->spans[index].start}, .index = index};
}

struct end_score {
    uint32_t misses;
    double length_error_seconds;
};

static struct end_score score_ends(const struct diff *diff, const struct timed_note *notes,
                                   size_t count)
{
    struct end_score score = {0};

    for (size_t i = 0; i < count; i++) {
        const uint32_t index = notes[i].index;

        if (diff_has_end(diff, index)) {
            score.misses += fabs(diff_end_drift(diff, index)) > diff->tolerance_seconds;
            score.length_error_seconds +=
                fabs(diff_end_drift(diff, index) - diff_start_drift(diff, index));
        }
    }
    return score;
}

static void give_own_ends(struct diff *diff, const struct timed_note *notes, size_t count)
{
    for (size_t i = 0; i < count; i++)
        diff->end_partners[notes[i].index] = diff->pairing.partners[notes[i].index];
}

/* Merging tracks or channels changes which release ends which of two overlapping notes, though
 * nothing sounds otherwise. So a key's ends are paired in their own order, if that does better. */
static void pair_key_ends(struct diff *diff, unsigned key, struct timed_note *a_ends,
                          struct timed_note *b_ends)
{
    size_t count = 0;

    for (uint32_t place = diff->a.key_runs[key]; place < diff->a.key_runs[key + 1]; place++) {
        const uint32_t index = diff->a.by_key[place];

        if (diff_is_paired(diff, index)) {
            a_ends[count] = by_end(&diff->a, index);
            b_ends[count++] = by_end(&diff->b, diff->pairing.partners[index]);
        }
    }
    give_own_ends(diff, a_ends, count);

    const struct end_score own = score_ends(diff, a_ends, count);

    if (own.misses == 0)
        return;
    array_sort(a_ends, count, sizeof *a_ends, compare_timed_notes);
    array_sort(b_ends, count, sizeof *b_ends, compare_timed_notes);
    for (size_t i = 0; i < count; i++)
        diff->end_partners[a_ends[i].index] = b_ends[i].index;

    const struct end_score sorted = score_ends(diff, a_ends, count);

    if (sorted.misses > 0 &&
        sorted.length_error_seconds >= own.length_error_seconds - JITTER_SECONDS)
        give_own_ends(diff, a_ends, count);
}

/* A renderer may give a hit any length, a list may give no end, and a part may be cut off before
 * it. Then neither note of the pair has an end to compare. */
static void drop_unknown_ends(struct diff *diff)
{
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i))
            continue;

        struct note *a = &diff->a.notes[i];
        struct note *b = &diff->b.notes[diff->pairing.partners[i]];

        if (a->end_tick > diff->part.end_tick || song_has_hits_on(diff->a.song, a->channel) ||
            song_has_hits_on(diff->b.song, b->channel) ||
            (!diff_is_of_songs(diff) && !note_is_released(b)))
            a->end_offset = b->end_offset = 0;
    }
}

bool diff_pair_ends(struct diff *diff)
{
    const size_t room = note_list_longest_run(&diff->a) + 1;
    struct timed_note *ends = calloc(2 * room, sizeof *ends);

    if (!ends)
        return false;
    drop_unknown_ends(diff);
    for (unsigned key = 0; key < MIDI_KEYS && diff_goes_on(diff); key++)
        pair_key_ends(diff, key, ends, ends + room);
    free(ends);
    return true;
}
