/* The oldest open note takes each release. So where notes of one key overlap, a note that the other
 * song lacks may hold the release of one that it has. This gives such releases back. */
#include "diff/diff_steps.h"

enum {
    MOST_NEIGHBOURS = 8
};

struct tangle {
    struct note_list *list;
    struct span *spans; /* as they would be in B */
    bool *is_paired;
    double *ends; /* of one key, in order */
    size_t end_count;
};

static void gather_ends(struct tangle *tangle, unsigned key)
{
    const struct note_list *list = tangle->list;

    tangle->end_count = note_list_key_count(list, key);
    for (size_t i = 0; i < tangle->end_count; i++)
        tangle->ends[i] = tangle->spans[list->by_key[list->key_runs[key] + i]].end;
    array_sort(tangle->ends, tangle->end_count, sizeof *tangle->ends, compare_doubles);
}

static bool has_end_near(const struct tangle *tangle, double seconds)
{
    const size_t place =
        count_times_before(tangle->ends, tangle->end_count, seconds - JITTER_SECONDS);

    return place < tangle->end_count && tangle->ends[place] <= seconds + JITTER_SECONDS;
}

static void exchange_ends(struct span *spans, uint32_t first, uint32_t second)
{
    const double end = spans[first].end;

    spans[first].end = spans[second].end;
    spans[second].end = end;
}

static void exchange_releases(struct tangle *tangle, uint32_t first, uint32_t second)
{
    struct note *notes = tangle->list->notes;
    const struct note was = notes[first];

    notes[first].end_tick = notes[second].end_tick;
    notes[first].end_offset = notes[second].end_offset;
    notes[second].end_tick = was.end_tick;
    notes[second].end_offset = was.end_offset;
    exchange_ends(tangle->spans, first, second);
    if (tangle->spans != tangle->list->spans)
        exchange_ends(tangle->list->spans, first, second);
}

/* Looks one way along the overlapping notes for a paired one whose release the other song lacks. */
static bool give_back(struct tangle *tangle, const struct tangle *other, uint32_t place, int step)
{
    const struct note_list *list = tangle->list;
    const uint32_t single = list->by_key[place];
    const uint8_t key = note_list_key(list, single);
    struct note reach = list->notes[single];

    for (int distance = 1; distance <= MOST_NEIGHBOURS; distance++) {
        const int64_t next = (int64_t)place + step * distance;

        if (next < list->key_runs[key] || next >= list->key_runs[key + 1])
            break;

        const uint32_t index = list->by_key[next];
        const struct note *note = &list->notes[index];

        if (note->track != reach.track || note->channel != reach.channel ||
            note->tick > reach.end_tick || note->end_tick < reach.tick)
            continue;
        if (tangle->is_paired[index] && !has_end_near(other, tangle->spans[index].end)) {
            exchange_releases(tangle, single, index);
            return true;
        }
        reach = *note;
    }
    return false;
}

static void untangle_key(struct tangle *tangle, const struct tangle *other, unsigned key)
{
    const struct note_list *list = tangle->list;

    for (uint32_t place = list->key_runs[key]; place < list->key_runs[key + 1]; place++) {
        const uint32_t index = list->by_key[place];

        if (!tangle->is_paired[index] && has_end_near(other, tangle->spans[index].end) &&
            !give_back(tangle, other, place, -1))
            give_back(tangle, other, place, 1);
    }
}

static bool tangle_open(struct tangle *tangle, struct note_list *list, struct span *spans)
{
    *tangle = (struct tangle){
        .list = list,
        .spans = spans,
        .is_paired = calloc((size_t)list->count + 1, sizeof *tangle->is_paired),
        .ends = calloc(note_list_longest_run(list) + 1, sizeof *tangle->ends),
    };
    return tangle->is_paired && tangle->ends;
}

bool diff_untangle_singles(struct diff *diff, struct span *forecast)
{
    if (diff_only_in_a(diff) == 0 && diff_only_in_b(diff) == 0)
        return true;

    struct tangle a = {0};
    struct tangle b = {0};
    const bool is_open =
        tangle_open(&a, &diff->a, forecast) && tangle_open(&b, &diff->b, diff->b.spans);

    for (uint32_t i = 0; is_open && i < diff->a.count; i++) {
        if (diff_is_paired(diff, i))
            a.is_paired[i] = b.is_paired[diff->pairing.partners[i]] = true;
    }
    for (unsigned key = 0; is_open && key < MIDI_KEYS && diff_goes_on(diff); key++) {
        gather_ends(&a, key);
        gather_ends(&b, key);
        untangle_key(&a, &b, key);
        untangle_key(&b, &a, key);
    }
    free(a.is_paired);
    free(a.ends);
    free(b.is_paired);
    free(b.ends);
    return is_open;
}
