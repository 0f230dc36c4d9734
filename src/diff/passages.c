#include "diff/passages.h"

#include <math.h>

enum {
    MOST_PASSAGES = 16,
    MOST_FALSE_STARTS = 32, /* notes from which no passage starts */
    LEAST_SCORE = 6,
    HOPELESS_FALL = 24, /* below the best score so far */

    /* In music that repeats, every note could be tried against every other. */
    STEPS_PER_NOTE = 4,
    SPARE_STEPS = 1000000
};

struct passage {
    uint32_t first; /* these two are notes of the shorter list */
    uint32_t end;
    double delay_seconds; /* a time in the longer list, less the same in the shorter */
    int64_t score;        /* 1 for a note that both have, and less than 0 for any other */
    uint32_t places;      /* that score as well */
};

struct search {
    const struct note_list *shorter;
    const struct note_list *longer;
    double near_seconds;
    int64_t steps_left;
};

static struct search search_of(const struct note_list *shorter, const struct note_list *longer,
                               double near_seconds)
{
    return (struct search){shorter, longer, near_seconds,
                           STEPS_PER_NOTE * (int64_t)longer->count + SPARE_STEPS};
}

/* Supposes that two notes are one, and ends the passage where its score is highest. */
static struct passage follow_from(struct search *search, uint32_t first, uint32_t in_longer)
{
    const struct note_list *shorter = search->shorter;
    const struct note_list *longer = search->longer;
    const double start = longer->spans[in_longer].start;
    struct passage best = {first, first, start - shorter->spans[first].start, .places = 1};
    uint32_t passed = note_list_seek(longer, start - search->near_seconds);
    int64_t score = 0;

    /* Without keys, most notes still meet one after a jump by whole beats. */
    const int64_t fine = shorter->key_mask != 0 ? 2 : HOPELESS_FALL;

    for (uint32_t i = first; i < shorter->count && score > best.score - HOPELESS_FALL;) {
        const double chord_end = shorter->spans[i].start + search->near_seconds;
        double seconds = 0;

        for (; i < shorter->count && shorter->spans[i].start <= chord_end; i++) {
            seconds = shorter->spans[i].start + best.delay_seconds;
            score += fabs(note_list_nearest_start(longer, note_list_key(shorter, i), seconds) -
                          seconds) <= search->near_seconds
                         ? 1 + fine
                         : -fine;
            search->steps_left--;
        }
        for (; passed < longer->count &&
               longer->spans[passed].start <= seconds + search->near_seconds;
             passed++) {
            score -= fine;
            search->steps_left--;
        }
        if (score > best.score) {
            best.score = score;
            best.end = i;
        }
    }
    return best;
}

/* The best passage that starts at a note, and in the longer list after a time. Of equals, it is the
 * one whose delay is nearest the last. */
static struct passage find_passage(struct search *search, uint32_t first, double after_seconds,
                                   double last_delay_seconds)
{
    const struct note_list *longer = search->longer;
    const uint8_t key = note_list_key(search->shorter, first);
    struct passage best = {0};

    for (uint32_t place = note_list_seek_key(longer, key, after_seconds);
         place < longer->key_runs[key + 1] && search->steps_left > 0; place++) {
        if (longer->starts_by_key[place] < after_seconds)
            continue;
        after_seconds = longer->starts_by_key[place] + search->near_seconds / 4;

        struct passage passage = follow_from(search, first, longer->by_key[place]);

        if (passage.score == best.score) {
            best.places += passage.delay_seconds - best.delay_seconds > 2 * search->near_seconds;
            passage.places = best.places;
        }
        if (passage.score > best.score ||
            (passage.score == best.score && fabs(passage.delay_seconds - last_delay_seconds) <
                                                fabs(best.delay_seconds - last_delay_seconds)))
            best = passage;
    }
    return best;
}

static double start_in_longer(const struct search *search, const struct passage *passage,
                              uint32_t index)
{
    return search->shorter->spans[index].start + passage->delay_seconds;
}

static size_t find_passages(struct search *search, struct passage *passages, size_t most)
{
    double after_seconds = -INFINITY;
    size_t false_starts = 0;
    size_t count = 0;

    for (uint32_t first = 0;
         first < search->shorter->count && count < most && false_starts < MOST_FALSE_STARTS;) {
        const struct passage passage = find_passage(
            search, first, after_seconds, count > 0 ? passages[count - 1].delay_seconds : 0);

        /* The opening or the close may be a short one. */
        if (passage.score < LEAST_SCORE &&
            (passage.score <= 0 ||
             (first > 0 ? passage.end < search->shorter->count
                        : fabs(passage.delay_seconds) > search->near_seconds))) {
            false_starts++;
            first++;
            continue;
        }
        passages[count++] = passage;
        first = passage.end;
        after_seconds = start_in_longer(search, &passage, first - 1) + search->near_seconds;
    }
    return count;
}

bool forecast_by_passages(const struct note_list *a, const struct note_list *b, double near_seconds,
                          struct span *forecast)
{
    const bool is_a_longer = a->count > b->count;
    struct search search = search_of(is_a_longer ? b : a, is_a_longer ? a : b, near_seconds);
    struct passage passages[MOST_PASSAGES];
    const size_t count = find_passages(&search, passages, MOST_PASSAGES);

    if (count == 0)
        return false;

    const double never = b->spans[0].start - 2 * near_seconds - 1;

    for (uint32_t i = 0; i < a->count; i++)
        forecast[i] = (struct span){never, never};
    for (const struct passage *passage = passages; passage < passages + count; passage++) {
        const double delay = is_a_longer ? -passage->delay_seconds : passage->delay_seconds;
        uint32_t first = passage->first;
        uint32_t end = passage->end;

        if (is_a_longer) {
            first = note_list_seek(a, start_in_longer(&search, passage, first) - near_seconds);
            end = note_list_seek(a, start_in_longer(&search, passage, end - 1) + near_seconds);
        }
        for (uint32_t i = first; i < end; i++)
            forecast[i] = (struct span){a->spans[i].start + delay, a->spans[i].end + delay};
    }
    return true;
}

uint32_t count_places(const struct note_list *part, const struct note_list *whole,
                      double near_seconds)
{
    struct search search = search_of(part, whole, near_seconds);
    struct passage opening;

    return find_passages(&search, &opening, 1) > 0 ? opening.places : 1;
}
