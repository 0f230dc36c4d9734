#include "evidence/stretch_fit.h"

#include "base/array.h"
#include <math.h>

enum {
    FIRST_CHORDS = 24,
    GUESSES_KEPT = 12,
    MOST_FIRST_STEPS = 20000,
    STEPS_ASIDE = 4
};

#define STEP_SECONDS 0.006

struct guess {
    double number;
    double delay_seconds; /* of the first note */
    double worth;
};

struct search {
    const struct attacks *attacks;
    const struct stretch *stretch;
    size_t count; /* of the notes taken in so far */
};

static double worth_of(const struct search *search, double number, double delay_seconds)
{
    const struct stretch *stretch = search->stretch;
    double worth = 0;

    for (size_t i = 0; i < search->count; i++) {
        if (i == 0 || stretch->seconds[i] != stretch->seconds[i - 1])
            worth += attacks_strength_at(search->attacks,
                                         delay_seconds + stretch->seconds[i] +
                                             number * (stretch->levers[i] - stretch->levers[0]));
    }
    return worth;
}

/* What moves the last note taken in by STEP_SECONDS. */
static double number_step(const struct search *search)
{
    const struct stretch *stretch = search->stretch;

    return STEP_SECONDS /
           fmax(stretch->levers[search->count - 1] - stretch->levers[0], STEP_SECONDS);
}

static struct guess best_near(const struct search *search, struct guess guess, int number_steps)
{
    struct guess best = {.worth = -INFINITY};

    for (int i = -number_steps; i <= number_steps; i++) {
        for (int j = -STEPS_ASIDE; j <= STEPS_ASIDE; j++) {
            struct guess tried = {CLAMP(guess.number + i * number_step(search) / 2,
                                        search->stretch->least, search->stretch->most),
                                  guess.delay_seconds + j * STEP_SECONDS / 2, 0};

            tried.worth = worth_of(search, tried.number, tried.delay_seconds);
            best = tried.worth > best.worth ? tried : best;
        }
    }
    return best;
}

/* Keeps the best, best first. */
static void keep(struct guess *kept, struct guess guess)
{
    for (size_t i = 0; i < GUESSES_KEPT; i++) {
        if (guess.worth > kept[i].worth) {
            const struct guess beaten = kept[i];

            kept[i] = guess;
            guess = beaten;
        }
    }
}

/* Each peak along the range is a guess. */
static void guess_first(const struct search *search, struct guess *kept)
{
    const struct stretch *stretch = search->stretch;
    const double first_attack =
        attacks_seconds_of(search->attacks, (double)attacks_next_peak(search->attacks, 0));
    const double range = stretch->most - stretch->least;
    const size_t steps = (size_t)fmin(range / number_step(search), MOST_FIRST_STEPS) + 1;
    struct guess last = {.worth = -INFINITY};
    bool is_rising = true;

    for (size_t i = 0; i <= steps; i++) {
        const struct guess guess =
            best_near(search,
                      (struct guess){stretch->least + range * (double)i / (double)steps,
                                     first_attack - stretch->seconds[0], 0},
                      0);

        if (is_rising && guess.worth < last.worth)
            keep(kept, last);
        is_rising = guess.worth >= last.worth;
        last = guess;
    }
    keep(kept, last);
}

static size_t count_first_notes(const struct stretch *stretch)
{
    size_t count = 1;

    for (size_t chords = 1; count < stretch->count && chords < FIRST_CHORDS; count++)
        chords += stretch->seconds[count] > stretch->seconds[count - 1] + 0.1;
    return count;
}

double stretch_fit(const struct attacks *attacks, const struct stretch *stretch)
{
    struct search search = {attacks, stretch, count_first_notes(stretch)};
    struct guess kept[GUESSES_KEPT];
    size_t best = 0;

    for (size_t i = 0; i < GUESSES_KEPT; i++)
        kept[i] = (struct guess){.number = stretch->least, .worth = -INFINITY};
    guess_first(&search, kept);
    do {
        search.count = MIN(stretch->count, search.count + search.count / 2 + 1);
        for (size_t i = 0; i < GUESSES_KEPT; i++)
            kept[i] = best_near(&search, kept[i], STEPS_ASIDE);
    } while (search.count < stretch->count);
    for (size_t i = 1; i < GUESSES_KEPT; i++)
        best = kept[i].worth > kept[best].worth ? i : best;
    return kept[best].number;
}
