/* Whether the two songs are heard alike, whatever their tracks say of the notes' ends. */
#include "diff/diff_steps.h"

#include "timeline/source.h"

/* Sorts by its heard end, with those that nothing ends last. */
static struct timed_note by_heard_end(const struct note_list *list, uint32_t index)
{
    const struct note *note = &list->notes[index];
    double end = INFINITY;

    if (note->heard_ending == HEARD_ENDED)
        end = ratio_approximate(note_list_seconds(list, note->heard_end_tick));
    return (struct timed_note){.span = {end, list->spans[index].start}, .index = index};
}

static struct diff_side heard_side(const struct note_list *list, uint32_t index)
{
    const struct note *note = &list->notes[index];

    return (struct diff_side){list->song, note, note_list_position(list, note->tick),
                              note_list_position(list, note->heard_end_tick)};
}

/* A note that rings to the end of its song agrees with one that is ended just there. */
static bool end_apart(const struct diff *diff, const struct timed_note *a,
                      const struct timed_note *b)
{
    const double a_end =
        fmin(a->span.start, ratio_approximate(song_seconds(diff->a.song, diff->a.song->end_tick)));
    const double b_end =
        fmin(b->span.start, ratio_approximate(note_list_seconds(&diff->b, diff->b.song->end_tick)));

    return fabs(a_end - b_end) > diff->tolerance_seconds;
}

/* Notes of one key that overlap sound as one, so their ends are compared in order. */
static void compare_key(struct diff *diff, unsigned key, struct timed_note *a_ends,
                        struct timed_note *b_ends)
{
    size_t count = 0;

    for (uint32_t place = diff->a.key_runs[key]; place < diff->a.key_runs[key + 1]; place++) {
        const uint32_t index = diff->a.by_key[place];
        const uint32_t partner = diff->pairing.partners[index];

        if (partner != NO_PARTNER && diff->a.notes[index].heard_end_tick <= diff->part.end_tick &&
            !song_has_hits_on(diff->a.song, diff->a.notes[index].channel) &&
            !song_has_hits_on(diff->b.song, diff->b.notes[partner].channel)) {
            a_ends[count] = by_heard_end(&diff->a, index);
            b_ends[count++] = by_heard_end(&diff->b, partner);
        }
    }
    array_sort(a_ends, count, sizeof *a_ends, compare_timed_notes);
    array_sort(b_ends, count, sizeof *b_ends, compare_timed_notes);
    for (size_t i = 0; i < count; i++) {
        const double apart = a_ends[i].span.start == b_ends[i].span.start
                                 ? 0
                                 : fabs(a_ends[i].span.start - b_ends[i].span.start);

        if (apart <= diff->tolerance_seconds ||
            (isinf(apart) && !end_apart(diff, &a_ends[i], &b_ends[i])))
            continue;
        if (diff->heard_ends_off++ == 0 ||
            &diff->a.notes[a_ends[i].index] < diff->first_heard.a.note)
            diff->first_heard =
                (struct note_difference){FAULT_END, heard_side(&diff->a, a_ends[i].index),
                                         heard_side(&diff->b, b_ends[i].index)};
    }
}

bool diff_compare_heard(struct diff *diff)
{
    diff->is_heard_same = diff->is_same;
    if (diff->ends == ENDS_AS_HEARD || !diff_is_of_songs(diff) || diff->starts_off > 0)
        return true;

    const size_t room = note_list_longest_run(&diff->a) + 1;
    struct timed_note *ends = calloc(2 * room, sizeof *ends);

    if (!ends)
        return false;
    for (unsigned key = 0; key < MIDI_KEYS && diff_goes_on(diff); key++)
        compare_key(diff, key, ends, ends + room);
    free(ends);
    diff->is_heard_same = diff->heard_ends_off + diff_only_in_a(diff) + diff_only_in_b(diff) == 0;
    return true;
}
