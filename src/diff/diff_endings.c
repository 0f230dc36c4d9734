/* Why notes that start together end apart: releases that one song lacks, or the sustain pedal. */
#include "diff/diff_steps.h"

#include "timeline/hearing.h"

static size_t gather_releases(const struct diff *diff, unsigned key, bool of_b, double *seconds)
{
    const struct note_list *list = of_b ? &diff->b : &diff->a;
    size_t count = 0;

    for (uint32_t place = diff->a.key_runs[key]; place < diff->a.key_runs[key + 1]; place++) {
        const uint32_t in_a = diff->a.by_key[place];
        const uint32_t index = of_b ? diff->pairing.partners[in_a] : in_a;

        if (diff_is_paired(diff, in_a) && note_is_released(&list->notes[index]))
            seconds[count++] = list->spans[index].end;
    }
    array_sort(seconds, count, sizeof *seconds, compare_doubles);
    return count;
}

/* A note that lacks its release takes that of the next, so releases are matched by time alone. */
static bool compare_releases(struct diff *diff)
{
    const size_t room = note_list_longest_run(&diff->a) + 1;
    double *a = calloc(2 * room, sizeof *a);

    if (!a)
        return false;
    for (unsigned key = 0; key < MIDI_KEYS; key++) {
        double *b = a + room;
        const size_t a_count = gather_releases(diff, key, false, a);
        const size_t b_count = gather_releases(diff, key, true, b);
        size_t shared = 0;

        for (size_t i = 0, j = 0; i < a_count && j < b_count;) {
            const double drift = b[j] - a[i];

            shared += fabs(drift) <= diff->tolerance_seconds;
            i += drift >= -diff->tolerance_seconds;
            j += drift <= diff->tolerance_seconds;
        }
        diff->releases_only_in_a += (uint32_t)(a_count - shared);
        diff->releases_only_in_b += (uint32_t)(b_count - shared);
    }
    free(a);
    return true;
}

struct pedal_move {
    size_t channel;
    double seconds;
};

struct pedalling {
    ARRAY(struct pedal_move) moves;
    uint32_t presses;
};

static int compare_moves(const void *first, const void *second)
{
    const struct pedal_move *a = first;
    const struct pedal_move *b = second;

    return a->channel != b->channel ? ORDER_OF(a->channel, b->channel)
                                    : ORDER_OF(a->seconds, b->seconds);
}

static bool read_pedalling(const struct note_list *list, struct pedalling *pedalling)
{
    const struct song *song = list->song;
    struct heard_channel *channels = calloc(song_channel_count(song), sizeof *channels);
    struct cursor cursor;
    struct event event;
    bool has_memory = true;

    if (!channels || !cursor_open(&cursor, song)) {
        free(channels);
        return false;
    }
    while (has_memory && cursor_next(&cursor, &event)) {
        if (event.type != EVENT_CONTROL)
            continue;

        const size_t channel = song_channel_of(song, &event);
        const bool was_down = channels[channel].has_sustain;

        heard_take(&channels[channel], &event);
        if (channels[channel].has_sustain == was_down)
            continue;

        const struct pedal_move move = {channel,
                                        ratio_approximate(note_list_seconds(list, event.tick))};

        pedalling->presses += !was_down;
        has_memory = ARRAY_PUSH(&pedalling->moves, move);
    }
    cursor_close(&cursor);
    free(channels);
    ARRAY_SORT(&pedalling->moves, compare_moves);
    return has_memory;
}

static bool compare_pedals(struct diff *diff)
{
    struct pedalling a = {0};
    struct pedalling b = {0};
    const bool has_memory = read_pedalling(&diff->a, &a) && read_pedalling(&diff->b, &b);

    diff->pedal = (struct pedal_difference){.presses_in_a = a.presses,
                                            .presses_in_b = b.presses,
                                            .moves_in_a = a.moves.count,
                                            .moves_in_b = b.moves.count};
    for (size_t i = 0; a.moves.count == b.moves.count && i < a.moves.count; i++) {
        const double drift = b.moves.items[i].seconds - a.moves.items[i].seconds;

        if (fabs(drift) > diff->tolerance_seconds)
            strays_add(&diff->pedal.strays, drift);
    }
    ARRAY_FREE(&a.moves);
    ARRAY_FREE(&b.moves);
    return has_memory;
}

bool diff_compare_endings(struct diff *diff)
{
    if (!diff_is_of_songs(diff) || diff->starts_off > 0)
        return true;
    if (diff->ends_off > 0 && diff->ends == ENDS_AS_WRITTEN)
        return compare_releases(diff);
    return diff->ends_off + diff->heard_ends_off == 0 || diff->has_part || compare_pedals(diff);
}
