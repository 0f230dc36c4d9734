#include "diff/pairing.h"

#include <math.h>

enum {
    MOST_RIVALS = 32 /* looked at for one note, so that a pile of unisons takes linear time */
};

#define EXACT_SECONDS 1e-4

int compare_timed_notes(const void *first, const void *second)
{
    const struct timed_note *a = first;
    const struct timed_note *b = second;

    if (a->span.start != b->span.start)
        return ORDER_OF(a->span.start, b->span.start);
    return a->span.end != b->span.end ? ORDER_OF(a->span.end, b->span.end)
                                      : ORDER_OF(a->index, b->index);
}

void pair_in_order(struct pairing *pairing, const struct note_list *a, const struct note_list *b)
{
    for (uint32_t i = 0; i < a->count; i++)
        pairing->partners[a->by_key[i]] = b->by_key[i];
    pairing->count = a->count;
}

/* The notes of one key on one side. */
struct run {
    struct timed_note *notes;
    uint32_t *singles; /* places in `notes` of those not yet taken */
    uint32_t count;
    uint32_t single_count;
};

static bool run_open(struct run *run, const struct note_list *list)
{
    const size_t room = note_list_longest_run(list) + 1;

    run->notes = calloc(room, sizeof *run->notes);
    run->singles = calloc(room, sizeof *run->singles);
    return run->notes && run->singles;
}

static void run_fill(struct run *run, const struct note_list *list, unsigned key,
                     const struct span *spans)
{
    run->count = run->single_count = note_list_key_count(list, key);
    for (uint32_t i = 0; i < run->count; i++) {
        const uint32_t index = list->by_key[list->key_runs[key] + i];

        run->notes[i] = (struct timed_note){.span = spans[index], .index = index};
        run->singles[i] = i;
    }
    array_sort(run->notes, run->count, sizeof *run->notes, compare_timed_notes);
}

static struct timed_note *single_at(const struct run *run, uint32_t place)
{
    return &run->notes[run->singles[place]];
}

static void forget_taken(struct run *run)
{
    uint32_t kept = 0;

    for (uint32_t i = 0; i < run->single_count; i++) {
        if (!single_at(run, i)->is_taken)
            run->singles[kept++] = run->singles[i];
    }
    run->single_count = kept;
}

struct window {
    double start_seconds;
    double end_seconds;
};

static struct timed_note *best_rival(const struct run *b, uint32_t first, struct span span,
                                     struct window window)
{
    struct timed_note *best = NULL;
    double best_miss = INFINITY;

    for (uint32_t i = first; i < b->single_count && i < first + MOST_RIVALS; i++) {
        struct timed_note *rival = single_at(b, i);
        const double end_miss = fabs(rival->span.end - span.end);
        const double miss =
            fabs(rival->span.start - span.start) + MIN(end_miss, window.start_seconds);

        if (rival->span.start > span.start + window.start_seconds)
            break;
        if (!rival->is_taken && end_miss <= window.end_seconds && miss < best_miss) {
            best = rival;
            best_miss = miss;
        }
    }
    return best;
}

static void take_within(struct run *a, struct run *b, struct window window)
{
    for (uint32_t i = 0, first = 0; i < a->single_count; i++) {
        struct timed_note *note = single_at(a, i);

        while (first < b->single_count &&
               (single_at(b, first)->is_taken ||
                single_at(b, first)->span.start < note->span.start - window.start_seconds))
            first++;

        struct timed_note *rival = best_rival(b, first, note->span, window);

        if (rival)
            note->is_taken = rival->is_taken = true;
    }
    forget_taken(a);
    forget_taken(b);
}

/* The surest go first, so that a note whose partner is missing cannot take its neighbour's. */
static void take_all(struct run *a, struct run *b, double reach_seconds)
{
    double seconds = JITTER_SECONDS;

    take_within(a, b, (struct window){EXACT_SECONDS, EXACT_SECONDS});
    take_within(a, b, (struct window){JITTER_SECONDS, JITTER_SECONDS});
    while (seconds < reach_seconds) {
        take_within(a, b, (struct window){seconds, INFINITY});
        seconds *= 3;
    }
    take_within(a, b, (struct window){reach_seconds, INFINITY});
}

static void pair_taken(struct pairing *pairing, const struct run *a, const struct run *b)
{
    for (uint32_t i = 0, j = 0; i < a->count; i++) {
        pairing->partners[a->notes[i].index] = NO_PARTNER;
        if (!a->notes[i].is_taken)
            continue;
        while (!b->notes[j].is_taken)
            j++;
        pairing->partners[a->notes[i].index] = b->notes[j++].index;
        pairing->count++;
    }
}

bool pair_by_forecast(struct pairing *pairing, const struct note_list *a, const struct note_list *b,
                      const struct span *forecast, double reach_seconds,
                      const struct progress *progress)
{
    struct run a_run = {0};
    struct run b_run = {0};
    bool goes_on = run_open(&a_run, a) && run_open(&b_run, b);

    pairing->count = 0;
    for (unsigned key = 0; goes_on && key < MIDI_KEYS; key++) {
        run_fill(&a_run, a, key, forecast);
        run_fill(&b_run, b, key, b->spans);
        take_all(&a_run, &b_run, reach_seconds);
        pair_taken(pairing, &a_run, &b_run);
        goes_on = progress_report(progress, 0, 1);
    }
    free(a_run.notes);
    free(a_run.singles);
    free(b_run.notes);
    free(b_run.singles);
    return goes_on;
}

/* A line that the drift has been following, from its first point to its latest. */
struct course {
    double first_seconds;
    double first_drift;
    double seconds;
    double drift;
    double slope;
};

static double course_miss(const struct course *course, double slope, double seconds, double drift)
{
    return fabs(drift - course->drift - slope * (seconds - course->seconds));
}

static void course_extend(struct course *course, double seconds, double drift)
{
    course->seconds = seconds;
    course->drift = drift;
    if (seconds > course->first_seconds + JITTER_SECONDS)
        course->slope = (drift - course->first_drift) / (seconds - course->first_seconds);
}

/* After a surprise the drift may go on as it turned, keep its old slope, or come back. */
static double follow(struct course *now, struct course *before, double seconds, double drift)
{
    const double onward = course_miss(now, now->slope, seconds, drift);
    const double stepped = course_miss(now, before->slope, seconds, drift);
    const double back = course_miss(before, before->slope, seconds, drift);
    const double miss = fmin(onward, fmin(stepped, back));

    if (miss > JITTER_SECONDS) {
        *before = *now;
        *now = (struct course){now->seconds, now->drift, .slope = now->slope};
        course_extend(now, seconds, drift);
        return fmin(1.5, 0.25 + 5 * miss);
    }
    if (back <= JITTER_SECONDS)
        *now = *before;
    else if (onward > JITTER_SECONDS)
        *now = (struct course){now->seconds, now->drift, .slope = before->slope};
    course_extend(now, seconds, drift);
    *before = *now;
    return 0;
}

double pairing_cost(const struct pairing *pairing, const struct note_list *a,
                    const struct note_list *b, const struct span *expected, const uint32_t *order)
{
    double cost = (double)(a->count - pairing->count) + (double)(b->count - pairing->count);
    struct course now = {0};
    struct course before = {0};
    bool has_begun = false;

    for (uint32_t place = 0; place < a->count; place++) {
        const uint32_t i = order ? order[place] : place;

        if (pairing->partners[i] == NO_PARTNER)
            continue;

        const double seconds = a->spans[i].start;
        const double drift = b->spans[pairing->partners[i]].start - expected[i].start;

        if (!has_begun || seconds < now.seconds)
            now = before = (struct course){seconds, drift, seconds, drift, 0};
        has_begun = true;
        cost += follow(&now, &before, seconds, drift);
    }
    return cost;
}
