#include "probe/answer.h"

#include "base/estimate.h"
#include "diff/note_list.h"

enum {
    MOST_STRAY_NOTES = 2,
    BEATS_IN_A_PLACE = 1024
};

/* An answer that starts before the first of these has left out a silence longer than the second. */
#define AT_ONCE_SECONDS 0.1
#define CLEAR_SILENCE_SECONDS 0.3

#define NO_LENGTH_SECONDS 0.01

static double seconds_of_us(int64_t us)
{
    return (double)us / MICROSECONDS_PER_SECOND;
}

static double place_of(const struct answer *answer, double bar, uint32_t beat)
{
    return bar + (answer->has_beats ? (double)beat / BEATS_IN_A_PLACE : 0);
}

static void add_note(struct played_notes *notes, struct span span, double place)
{
    if (notes->count++ >= MOST_ANSWER_NOTES)
        return;
    notes->starts[notes->count - 1] = span.start;
    notes->ends[notes->count - 1] = span.end;
    notes->places[notes->count - 1] = place;
}

static void sort_notes(struct played_notes *notes)
{
    const size_t count = MIN(notes->count, MOST_ANSWER_NOTES);

    array_sort(notes->starts, count, sizeof(double), compare_doubles);
    array_sort(notes->ends, count, sizeof(double), compare_doubles);
    array_sort(notes->places, count, sizeof(double), compare_doubles);
}

static void take_list(struct answer *answer, const struct time_list *list)
{
    answer->has_ends = true;
    answer->has_bars = list->has_bars && !answer->file->song.time.tempo.division.is_smpte;
    answer->has_beats = list->has_beats;
    answer->coarseness_seconds = seconds_of_us(time_list_step_us(list)) / 2;
    for (size_t i = 0; i < list->notes.count; i++) {
        const struct listed_note *note = &list->notes.items[i];

        answer->has_ends &= note->has_end;
        add_note(&answer->notes,
                 (struct span){seconds_of_us(note->start_us),
                               seconds_of_us(MAX(note->start_us, note->end_us))},
                 place_of(answer, note->bar, note->beat));
    }
}

static void take_song(struct answer *answer, const struct song *song)
{
    const struct tempo_map *map = &song->time.tempo;
    struct note_list list;

    if (!note_list_load(&list, song, ENDS_AS_WRITTEN, NULL))
        return;
    answer->has_ends = true;
    if (map->division.ticks_per_quarter <= FINEST_EXPORT_TICKS_PER_QUARTER)
        answer->export_ticks_per_quarter = map->division.ticks_per_quarter;
    answer->coarseness_seconds =
        map->division.is_smpte ? ratio_approximate(map->steady_per_tick)
                               : seconds_of_us(tempo_map_range(map, 0, song->end_tick).slowest_us) /
                                     map->division.ticks_per_quarter;
    for (uint32_t i = 0; i < list.count; i++) {
        answer->has_ends &= note_is_released(&list.notes[i]);
        add_note(&answer->notes, list.spans[i], 0);
    }
    note_list_free(&list);
}

static void take_audio(struct answer *answer, const struct attacks *attacks)
{
    for (size_t frame = 0; (frame = attacks_next_peak(attacks, frame)) < attacks->count; frame++) {
        const double seconds = attacks_seconds_of(attacks, (double)frame);

        add_note(&answer->notes, (struct span){seconds, seconds}, 0);
    }
}

static bool is_one_number(const struct time_list *list)
{
    return list->notes.count == 1 && !list->has_keys && !list->has_length;
}

double evidence_length_seconds(const struct evidence *evidence)
{
    const struct time_list *list = &evidence->list;

    if (is_one_number(list))
        return seconds_of_us(list->notes.items[0].start_us);
    return list->has_length ? seconds_of_us(list->length_us) : NAN;
}

bool is_error_value(const struct probe_file *file, double length_seconds)
{
    return length_seconds == -1 || (length_seconds < 0 && !file->song.time.tempo.division.is_smpte);
}

size_t answers_of_evidence(struct answer answers[2], const struct probe_file *file,
                           const struct evidence *evidence)
{
    const struct time_list *list = &evidence->list;
    const struct answer blank = {.file = file,
                                 .kind = evidence->kind,
                                 .is_unit_assumed = list->is_unit_assumed,
                                 .within_seconds =
                                     ratio_approximate(evidence_usual_within(evidence))};
    struct answer *next = answers;
    const double length = evidence_length_seconds(evidence);

    /* A length of nothing says that the file was not played. */
    if (fabs(length) > NO_LENGTH_SECONDS && !is_error_value(file, length)) {
        *next = blank;
        next->is_length = true;
        next->length_seconds = length;

        /* It may be cut short as well as rounded. */
        next++->within_seconds =
            fmax(ratio_approximate(NOTICEABLE_SECONDS), seconds_of_us(list->length_step_us));
    }
    *next = blank;
    if (evidence->kind == EVIDENCE_SONG)
        take_song(next, &evidence->song);
    else if (evidence->kind == EVIDENCE_AUDIO)
        take_audio(next, &evidence->attacks);
    else if (!is_one_number(list))
        take_list(next, list);
    sort_notes(&next->notes);
    return (size_t)(next - answers) + (next->notes.count > 0);
}

static double length_of(struct rendition *rendition)
{
    return ratio_approximate(rendition_length_seconds(rendition));
}

static void play_notes(struct played_notes *notes, const struct answer *answer,
                       struct rendition *rendition)
{
    const struct probe_file *file = answer->file;

    notes->count = 0;
    for (const struct note *note = file->notes; note < file->notes + file->note_count; note++) {
        struct span span = {ratio_approximate(rendition_note_seconds(rendition, note)), 0};
        double place = 0;

        if (answer->has_ends || answer->kind == EVIDENCE_AUDIO)
            span.end = ratio_approximate(rendition_note_end_seconds(rendition, note));
        if (answer->has_bars) {
            const struct position right = position_at_tick(&file->song.time, note->tick);
            const struct position counted = rendition_position(rendition, note->track, &right);

            place = place_of(answer, (double)counted.bar, counted.beat);
        }
        add_note(notes, span, place);
    }
    sort_notes(notes);
}

void answer_as_played(struct answer *answer, struct rendition *rendition)
{
    if (answer->is_length)
        answer->length_seconds = length_of(rendition);
    else
        play_notes(&answer->notes, answer, rendition);
}

static struct answer_miss miss_in_order(const struct answer *answer,
                                        const struct played_notes *played)
{
    struct spread misses = EMPTY_SPREAD;
    bool is_in_bars = false;

    for (size_t i = 0; i < played->count; i++) {
        spread_add(&misses, answer->notes.starts[i] - played->starts[i]);
        if (answer->has_ends)
            spread_add(&misses, answer->notes.ends[i] - played->ends[i]);
        is_in_bars |= answer->has_bars && answer->notes.places[i] != played->places[i];
    }
    return (struct answer_miss){spread_radius(misses), spread_middle(misses), is_in_bars, false};
}

/* How much later than `seconds` the nearest of some times is. */
static double to_nearest(const double *times, size_t count, double seconds)
{
    const size_t place = count_times_before(times, count, seconds);
    const double later = place < count ? times[place] - seconds : INFINITY;
    const double earlier = place > 0 ? times[place - 1] - seconds : -INFINITY;

    return later < -earlier ? later : earlier;
}

/* In audio close notes merge, and the end of a note can be an attack too. */
static struct answer_miss miss_by_nearest(const struct answer *answer,
                                          const struct played_notes *played, double lead_in_seconds)
{
    const struct played_notes *heard = &answer->notes;
    const bool is_audio = answer->kind == EVIDENCE_AUDIO;
    const double near_seconds = 2 * (answer->within_seconds + answer->coarseness_seconds);
    struct spread misses = EMPTY_SPREAD;
    size_t strays = 0;

    for (size_t i = 0; i < played->count; i++)
        spread_add(&misses,
                   to_nearest(heard->starts, heard->count, played->starts[i] + lead_in_seconds));
    for (size_t i = 0; i < heard->count; i++) {
        const double seconds = heard->starts[i] - lead_in_seconds;

        strays +=
            fabs(to_nearest(played->starts, played->count, seconds)) > near_seconds &&
            !(is_audio && fabs(to_nearest(played->ends, played->count, seconds)) <= near_seconds);
    }
    if (strays > (is_audio ? played->count / 4 + 1 : MOST_STRAY_NOTES))
        return (struct answer_miss){.seconds = INFINITY};
    return (struct answer_miss){spread_radius(misses), lead_in_seconds + spread_middle(misses),
                                false, false};
}

static struct answer_miss miss_of_notes(const struct answer *answer,
                                        const struct played_notes *played)
{
    const size_t count = answer->notes.count;
    struct answer_miss best = {.seconds = INFINITY};

    /* Some programs play notes again as they stop. */
    if (count == played->count ||
        (count > played->count && answer->notes.starts[played->count] >
                                      answer->notes.starts[played->count - 1] + AT_ONCE_SECONDS))
        best = miss_in_order(answer, played);
    if (count > MOST_ANSWER_NOTES ||
        (answer->kind != EVIDENCE_AUDIO &&
         (count <= played->count || count > played->count + MOST_STRAY_NOTES)))
        return best;
    for (size_t first = 0; first < MIN(count, MOST_STRAY_NOTES + 1); first++) {
        const struct answer_miss miss =
            miss_by_nearest(answer, played, answer->notes.starts[first] - played->starts[0]);

        best = miss.seconds < best.seconds ? miss : best;
    }
    return best;
}

struct answer_miss answer_miss(const struct answer *answer, struct rendition *rendition)
{
    struct played_notes played;

    if (answer->is_length)
        return (struct answer_miss){.seconds = fabs(answer->length_seconds - length_of(rendition))};
    play_notes(&played, answer, rendition);

    /* A recording may have any lead-in. All that counts is whether the opening silence is gone. */
    struct answer_miss miss = miss_of_notes(answer, &played);
    const bool starts_at_once = played.starts[0] + miss.lead_in_seconds <= AT_ONCE_SECONDS;
    const bool has_wrong_start = rendition->rules->span.skips_lead_in
                                     ? !starts_at_once && answer->file->song.first_note_tick > 0
                                     : starts_at_once && played.starts[0] > CLEAR_SILENCE_SECONDS;
    const double start_miss = fmax(fabs(miss.lead_in_seconds), AT_ONCE_SECONDS);

    miss.is_in_lead_in = has_wrong_start && start_miss > miss.seconds;
    if (miss.is_in_lead_in)
        miss.seconds = start_miss;
    return miss;
}

static struct ratio within_limit(double seconds, struct ratio limit)
{
    return ratio_reduce(ratio_min(ratio_near(fmax(seconds, 0)), limit));
}

bool answer_fit(const struct answer *answer, struct rendition *rendition)
{
    const struct probe_file *file = answer->file;
    const uint64_t first_tick = answer->is_length ? 0 : file->notes[0].tick;
    const uint64_t last_tick =
        answer->is_length ? file->song.end_tick : file->notes[file->note_count - 1].tick;
    const size_t last = MIN(answer->notes.count, MOST_ANSWER_NOTES) - 1;
    struct played_notes played;
    double late_seconds;

    if (rendition->rules->span.adds_tail && !answer->is_length)
        return false;
    rendition->combination.tail_seconds = rendition->combination.overhead_seconds = ratio_whole(0);
    if (answer->is_length) {
        late_seconds = answer->length_seconds - length_of(rendition);
    } else {
        play_notes(&played, answer, rendition);
        late_seconds = answer->notes.starts[last] - answer->notes.starts[0] -
                       (played.starts[played.count - 1] - played.starts[0]);
    }
    if (rendition->rules->span.adds_tail) {
        rendition->combination.tail_seconds = within_limit(late_seconds, MOST_TAIL_SECONDS);
        return true;
    }

    const size_t gaps = rendition_gap_count(rendition, ratio_whole(last_tick)) -
                        rendition_gap_count(rendition, ratio_whole(first_tick));

    rendition->combination.overhead_seconds =
        within_limit(late_seconds / (double)gaps, MOST_OVERHEAD_SECONDS);
    return true;
}
