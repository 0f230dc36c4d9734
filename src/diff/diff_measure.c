/* The verdict of a diff: how many notes are off, how far, and which is the first. */
#include "diff/diff_steps.h"
#include "diff/map_diff.h"

static struct diff_side side_of(const struct note_list *list, uint32_t index, uint32_t end_index)
{
    return (struct diff_side){
        .song = list->song,
        .note = &list->notes[index],
        .position = note_list_position(list, list->notes[index].tick),
        .end = note_list_position(list, list->notes[end_index].end_tick),
    };
}

struct note_difference diff_describe_pair(const struct diff *diff, uint32_t a_index,
                                          enum note_fault fault)
{
    return (struct note_difference){
        .fault = fault,
        .a = side_of(&diff->a, a_index, a_index),
        .b = side_of(&diff->b, diff->pairing.partners[a_index], diff->end_partners[a_index]),
    };
}

static struct diff_side empty_side(const struct note_list *list, struct ratio seconds)
{
    struct position position = position_at_seconds(
        &list->song->time, ratio_max(ratio_subtract(seconds, list->shift_seconds), ratio_whole(0)));

    position.seconds = ratio_add(position.seconds, list->shift_seconds);
    return (struct diff_side){.song = list->song, .position = position, .end = position};
}

static struct ratio exact_drift(const struct diff *diff, uint64_t a_tick, uint64_t b_tick)
{
    return ratio_subtract(note_list_seconds(&diff->b, b_tick), song_seconds(diff->a.song, a_tick));
}

/* Keeps the largest drift, and says whether this one is too large. Doubles settle all but close
 * calls. */
static bool is_off(struct diff *diff, double drift, uint64_t a_tick, uint64_t b_tick)
{
    const double within = ratio_approximate(diff->within_seconds);
    const double hair = diff->tolerance_seconds - within;

    if (fabs(fabs(drift) - within) > hair &&
        fabs(drift) < ratio_approximate(diff->max_drift_seconds) - hair)
        return fabs(drift) > within;

    const struct ratio size = ratio_absolute(exact_drift(diff, a_tick, b_tick));

    diff->max_drift_seconds = ratio_max(diff->max_drift_seconds, size);
    return ratio_compare(size, diff->within_seconds) > 0;
}

static enum note_fault measure_pair(struct diff *diff, uint32_t index)
{
    const struct note *note = &diff->a.notes[index];
    const bool is_start_off = is_off(diff, diff_start_drift(diff, index), note->tick,
                                     diff->b.notes[diff->pairing.partners[index]].tick);
    const bool is_end_off =
        diff_has_end(diff, index) && is_off(diff, diff_end_drift(diff, index), note->end_tick,
                                            diff->b.notes[diff->end_partners[index]].end_tick);

    diff->starts_off += is_start_off;
    diff->ends_off += is_end_off;
    if (is_start_off)
        return FAULT_START;
    return is_end_off ? FAULT_END : FAULT_NONE;
}

/* The drift of the pair that starts nearest a time of one side; 0 if there are no pairs. */
static struct ratio drift_near(const struct diff *diff, double seconds, bool is_in_b)
{
    uint32_t nearest = NO_PARTNER;
    double least = INFINITY;

    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (!diff_is_paired(diff, i))
            continue;

        const double distance =
            fabs(diff->a.spans[i].start + (is_in_b ? diff_start_drift(diff, i) : 0) - seconds);

        if (distance < least) {
            least = distance;
            nearest = i;
        }
    }
    if (nearest == NO_PARTNER)
        return ratio_whole(0);
    return exact_drift(diff, diff->a.notes[nearest].tick,
                       diff->b.notes[diff->pairing.partners[nearest]].tick);
}

struct note_difference diff_describe_missing(const struct diff *diff, uint32_t index)
{
    const struct diff_side a = side_of(&diff->a, index, index);
    const struct ratio drift = drift_near(diff, diff->a.spans[index].start, false);

    return (struct note_difference){FAULT_ONLY_IN_A, a,
                                    empty_side(&diff->b, ratio_add(a.position.seconds, drift))};
}

static struct note_difference describe_extra(const struct diff *diff, uint32_t index)
{
    const struct diff_side b = side_of(&diff->b, index, index);
    const struct ratio drift = drift_near(diff, diff->b.spans[index].start, true);

    return (struct note_difference){
        FAULT_ONLY_IN_B, empty_side(&diff->a, ratio_subtract(b.position.seconds, drift)), b};
}

static bool offer_first_extra(struct diff *diff)
{
    bool *is_paired = calloc((size_t)diff->b.count + 1, sizeof *is_paired);
    uint32_t index = 0;

    if (!is_paired)
        return false;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        if (diff_is_paired(diff, i))
            is_paired[diff->pairing.partners[i]] = true;
    }
    while (is_paired[index])
        index++;
    free(is_paired);

    const struct note_difference extra = describe_extra(diff, index);

    if (diff->first.fault == FAULT_NONE ||
        position_compare(&extra.a.position, &diff->first.a.position) < 0)
        diff->first = extra;
    return true;
}

bool diff_measure(struct diff *diff)
{
    for (uint32_t i = 0; i < diff->a.count; i++) {
        const enum note_fault fault =
            diff_is_paired(diff, i) ? measure_pair(diff, i) : FAULT_ONLY_IN_A;

        if (fault != FAULT_NONE && diff->first.fault == FAULT_NONE)
            diff->first = fault == FAULT_ONLY_IN_A ? diff_describe_missing(diff, i)
                                                   : diff_describe_pair(diff, i, fault);
    }
    if (diff_only_in_b(diff) > 0 && !offer_first_extra(diff))
        return false;
    diff->is_same = diff->first.fault == FAULT_NONE;
    return true;
}

/* To within a MIDI clock, which allows for a coarse division. */
static bool pair_shares_quarter(const struct diff *diff, uint32_t index)
{
    const struct tempo_map *a_map = &diff->a.song->time.tempo;
    const struct tempo_map *b_map = &diff->b.song->time.tempo;
    const uint64_t a_tick = diff->a.notes[index].tick;
    const uint64_t b_tick = diff->b.notes[diff->pairing.partners[index]].tick;
    const double a_quarter = ratio_approximate(tempo_map_quarter(a_map, ratio_whole(a_tick)));
    const double b_quarter = ratio_approximate(tempo_map_quarter(b_map, ratio_whole(b_tick)));

    return fabs(a_quarter - b_quarter) < 1.0 / CLOCKS_PER_QUARTER;
}

bool diff_b_counts_as(const struct diff *diff, const struct position *position)
{
    const struct meter_place place = meter_map_locate(&diff->b.song->time.meter, position->quarter);

    return place.bar_index + 1 == position->bar && place.beat_in_bar + 1 == position->beat;
}

static bool meters_are_alike(const struct meter_map *a, const struct meter_map *b)
{
    for (size_t i = 0; i < a->changes.count && a->changes.count == b->changes.count; i++) {
        if (!signature_same_meter(a->changes.items[i].signature, b->changes.items[i].signature) ||
            ratio_compare(a->changes.items[i].quarter, b->changes.items[i].quarter) != 0)
            return false;
    }
    return a->changes.count == b->changes.count;
}

void diff_compare_bars(struct diff *diff)
{
    const struct time_map *map = &diff->a.song->time;

    if (!diff_is_of_songs(diff))
        return;
    diff->shares_quarters = diff->shares_ticks = true;
    for (uint32_t i = 0; i < diff->a.count && diff->shares_ticks; i++)
        diff->shares_ticks = !diff_is_paired(diff, i) ||
                             diff->a.notes[i].tick == diff->b.notes[diff->pairing.partners[i]].tick;
    for (uint32_t i = 0; i < diff->a.count && diff->shares_quarters; i++)
        diff->shares_quarters = !diff_is_paired(diff, i) || pair_shares_quarter(diff, i);
    diff->differs_by_tempo =
        diff->shares_quarters && map_diff_count(diff->a.song, diff->b.song).in_tempo > 0;
    if (!diff->is_same || !diff->shares_quarters ||
        meters_are_alike(&map->meter, &diff->b.song->time.meter))
        return;
    for (uint32_t i = 0; i < diff->a.count; i++) {
        const struct position position = position_at_tick(map, diff->a.notes[i].tick);

        if (!diff_b_counts_as(diff, &position)) {
            diff->first_bar = diff_describe_pair(diff, i, FAULT_START);
            return;
        }
    }
}
