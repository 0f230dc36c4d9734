#include "diff/alignment.h"

#include <math.h>

#include "diff/pairing.h"

enum {
    MOST_GUESSES = 12,
    KEYS_TRIED = 3,  /* of each chord */
    NOTES_TRIED = 2, /* of each of those keys, besides the one nearest where the guess leads */
    NO_MEETING = 0
};

#define COST_OF_LEADING_NOTE 0.75 /* passed over; the longer list is bound to have such notes */
#define COST_OF_FOLLOWING_NOTE 1.0
#define MOST_COST_OF_A_GAP 4.0 /* passed over without a change of speed */
#define MOST_COST_OF_A_TURN 1.6
#define HOPELESS_COST 7.0 /* above the best guess */

/* A chord of the leading list, and when the following one plays it. */
struct meeting {
    double leading_seconds;
    double following_seconds;
    uint32_t previous; /* meetings are numbered from 1 */
};

struct guess {
    struct meeting last;
    uint32_t number;     /* of `last` once it is stored, or else NO_MEETING */
    uint32_t passed;     /* the following notes that are behind it; 0 before the first meeting */
    double base_leading; /* the meeting since which the speed has been steady */
    double base_following;
    double stretch; /* following seconds for each leading one; 0 until known */
    double cost;
};

struct beam {
    struct guess guesses[MOST_GUESSES];
    size_t count;
};

struct chord {
    const struct note *notes;
    uint32_t count;
    double seconds;
};

struct alignment {
    const struct note_list *following;
    const struct progress *progress;
    ARRAY(struct meeting) meetings;
};

/* Keeps the beam in order of cost, with one guess for each pair of places. */
static void offer(struct beam *beam, const struct guess *guess)
{
    size_t place = 0;

    while (place < beam->count &&
           (beam->guesses[place].passed != guess->passed ||
            beam->guesses[place].last.leading_seconds != guess->last.leading_seconds))
        place++;
    if (place == beam->count && beam->count < MOST_GUESSES)
        beam->count++;
    else if (guess->cost >= beam->guesses[place = MIN(place, MOST_GUESSES - 1)].cost)
        return;
    for (; place > 0 && beam->guesses[place - 1].cost > guess->cost; place--)
        beam->guesses[place] = beam->guesses[place - 1];
    beam->guesses[place] = *guess;
}

struct onset_search {
    const struct span *spans;
    double seconds;
};

static bool has_started(const void *context, size_t index)
{
    const struct onset_search *search = context;

    return search->spans[index].start <= search->seconds;
}

/* Gallops, since the answer is nearly always just past `known`. */
static uint32_t count_started(const struct note_list *list, uint32_t known, double seconds)
{
    size_t reach = 4;

    while (known + reach < list->count && list->spans[known + reach].start <= seconds)
        reach *= 4;
    return known + (uint32_t)bisect(MIN(reach, list->count - known), has_started,
                                    &(struct onset_search){list->spans + known, seconds});
}

/* How many of the chord's notes are among those that end just before `passed`. */
static uint32_t count_found(const struct note_list *list, const struct chord *chord, uint32_t first,
                            uint32_t passed, double seconds)
{
    uint8_t wanted[MIDI_KEYS] = {0};
    uint32_t found = 0;

    for (uint32_t i = 0; i < MIN(chord->count, UINT8_MAX); i++)
        wanted[chord->notes[i].key & list->key_mask]++;
    for (uint32_t i = passed; i > first && passed - i < UINT8_MAX &&
                              list->spans[i - 1].start >= seconds - JITTER_SECONDS;
         i--) {
        uint8_t *left = &wanted[note_list_key(list, i - 1)];

        found += *left > 0;
        *left = (uint8_t)(MAX(*left, 1) - 1);
    }
    return found;
}

static double expected_seconds(const struct guess *guess, const struct chord *chord)
{
    return guess->last.following_seconds +
           guess->stretch * (chord->seconds - guess->last.leading_seconds);
}

/* Updates the speed, and returns what its change costs. */
static double turn(struct guess *next, const struct guess *guess, const struct chord *chord,
                   double seconds)
{
    const double expected = expected_seconds(guess, chord) - guess->last.following_seconds;
    const double taken = seconds - guess->last.following_seconds;
    const bool is_steady =
        guess->stretch > 0 && fabs(taken - expected) <= JITTER_SECONDS + expected / 500;

    if (!is_steady) {
        next->base_leading = guess->last.leading_seconds;
        next->base_following = guess->last.following_seconds;
    }
    next->stretch = (seconds - next->base_following) / (chord->seconds - next->base_leading);
    if (is_steady || guess->stretch <= 0)
        return 0;
    return fmin(MOST_COST_OF_A_TURN,
                0.1 + 2 * fabs(log((taken + JITTER_SECONDS) / (expected + JITTER_SECONDS))));
}

static void try_meeting(const struct alignment *alignment, struct beam *beam,
                        const struct guess *guess, const struct chord *chord, double seconds)
{
    const struct note_list *list = alignment->following;
    struct guess next = *guess;

    next.passed = count_started(list, guess->passed, seconds + JITTER_SECONDS);

    const uint32_t found = count_found(list, chord, guess->passed, next.passed, seconds);

    if (found == 0)
        return;

    const double turning = guess->passed > 0 ? turn(&next, guess, chord, seconds) : 0;
    const double gap = COST_OF_FOLLOWING_NOTE * (next.passed - guess->passed - found);

    next.last = (struct meeting){chord->seconds, seconds, guess->number};
    next.number = NO_MEETING;
    next.cost += COST_OF_LEADING_NOTE * (chord->count - found) + turning +
                 (turning == 0 ? fmin(gap, MOST_COST_OF_A_GAP) : gap);
    offer(beam, &next);
}

static void try_key(const struct alignment *alignment, struct beam *beam, const struct guess *guess,
                    const struct chord *chord, unsigned key)
{
    const struct note_list *list = alignment->following;
    const uint32_t first = note_list_seek_key(list, key, list->spans[guess->passed].start);
    const uint32_t end = MIN(first + NOTES_TRIED, list->key_runs[key + 1]);

    for (uint32_t place = first; place < end; place++)
        try_meeting(alignment, beam, guess, chord, list->starts_by_key[place]);
    if (end < list->key_runs[key + 1] && guess->stretch > 0 &&
        expected_seconds(guess, chord) > list->starts_by_key[end - 1])
        try_meeting(alignment, beam, guess, chord,
                    note_list_nearest_start(list, key, expected_seconds(guess, chord)));
}

static bool pass_chord(struct alignment *alignment, struct beam *beam, const struct chord *chord)
{
    const uint32_t keys = MIN(chord->count, KEYS_TRIED);
    struct beam next;

    next.count = 0;
    for (size_t i = 0; i < beam->count; i++) {
        struct guess *guess = &beam->guesses[i];

        for (uint32_t k = 0; k < keys && guess->passed < alignment->following->count; k++)
            try_key(alignment, &next, guess, chord,
                    chord->notes[(uint64_t)k * chord->count / keys].key &
                        alignment->following->key_mask);
        guess->cost += COST_OF_LEADING_NOTE * chord->count;
        offer(&next, guess);
    }
    for (beam->count = 0; beam->count < next.count; beam->count++) {
        struct guess *guess = &next.guesses[beam->count];

        if (guess->cost > next.guesses[0].cost + HOPELESS_COST)
            break;
        if (guess->number == NO_MEETING && guess->passed > 0) {
            if (alignment->meetings.count == UINT32_MAX ||
                !ARRAY_PUSH(&alignment->meetings, guess->last))
                return false;
            guess->number = (uint32_t)alignment->meetings.count;
        }
        beam->guesses[beam->count] = *guess;
    }
    return true;
}

static bool find_last_meeting(struct alignment *alignment, const struct note_list *leading,
                              uint32_t *number)
{
    struct beam beam = {.count = 1};
    double least_cost = INFINITY;

    for (uint32_t first = 0; first < leading->count;) {
        const double seconds = leading->spans[first].start;
        const uint32_t end = count_started(leading, first, seconds + JITTER_SECONDS);

        if (!progress_report(alignment->progress, 0, 1) ||
            !pass_chord(alignment, &beam,
                        &(struct chord){&leading->notes[first], end - first, seconds}))
            return false;
        first = end;
    }
    for (size_t i = 0; i < beam.count; i++) {
        const struct guess *guess = &beam.guesses[i];
        const double cost =
            guess->cost + COST_OF_FOLLOWING_NOTE * (alignment->following->count - guess->passed);

        if (cost < least_cost) {
            least_cost = cost;
            *number = guess->number;
        }
    }
    return true;
}

/* A moment of A, and the same in B. */
struct knot {
    double a_seconds;
    double b_seconds;
};

struct knot_search {
    const struct knot *knots;
    double seconds;
};

static bool knot_is_reached(const void *context, size_t index)
{
    const struct knot_search *search = context;

    return search->knots[index].a_seconds <= search->seconds;
}

static double interpolate(const struct knot *knots, size_t count, double seconds)
{
    if (count < 2)
        return count == 0 ? seconds : seconds + knots->b_seconds - knots->a_seconds;

    const struct knot *knot =
        &knots[bisect(count - 2, knot_is_reached, &(struct knot_search){knots + 1, seconds})];

    return knot->b_seconds + (seconds - knot->a_seconds) * (knot[1].b_seconds - knot->b_seconds) /
                                 (knot[1].a_seconds - knot->a_seconds);
}

static bool forecast_by_meetings(const struct alignment *alignment, uint32_t last,
                                 const struct note_list *a, struct span *forecast)
{
    size_t count = 0;

    for (uint32_t number = last; number != NO_MEETING;
         number = alignment->meetings.items[number - 1].previous)
        count++;

    struct knot *knots = calloc(count + 1, sizeof *knots);

    if (!knots)
        return false;
    for (size_t i = count; i-- > 0;) {
        const struct meeting *meeting = &alignment->meetings.items[last - 1];

        knots[i] = alignment->following == a
                       ? (struct knot){meeting->following_seconds, meeting->leading_seconds}
                       : (struct knot){meeting->leading_seconds, meeting->following_seconds};
        last = meeting->previous;
    }
    for (uint32_t i = 0; i < a->count; i++)
        forecast[i] = (struct span){interpolate(knots, count, a->spans[i].start),
                                    interpolate(knots, count, a->spans[i].end)};
    free(knots);
    return true;
}

bool forecast_by_alignment(const struct note_list *a, const struct note_list *b,
                           struct span *forecast, const struct progress *progress)
{
    const bool a_leads = a->count >= b->count;
    struct alignment alignment = {.following = a_leads ? b : a, .progress = progress};
    uint32_t last = NO_MEETING;
    const bool is_made = find_last_meeting(&alignment, a_leads ? a : b, &last) &&
                         forecast_by_meetings(&alignment, last, a, forecast);

    ARRAY_FREE(&alignment.meetings);
    return is_made;
}
