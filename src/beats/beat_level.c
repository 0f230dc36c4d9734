#include "beats/beat_level.h"

#include <complex.h>
#include <math.h>

#include "beats/accents.h"

/* In seconds. Quarters are looked for from 79 to 158 a minute, unless the notes say otherwise. */
#define LONGEST_USUAL_QUARTER 0.76
#define LONGEST_QUARTER 1.35
#define SHORTEST_WALTZ_QUARTER 0.27
#define SHORTEST_JIG_EIGHTH 0.14

/* Threes are rarer than twos, and must do better. */
#define THREES_HANDICAP 1.15

/* How strongly the accents come back after so many cells. */
static double swell(const struct accents *accents, size_t length)
{
    double complex sum = 0;

    for (size_t place = 0; place < length; place++) {
        double folded = 0;

        for (size_t i = place; i < accents->count; i += length)
            folded += accents->cells[i].accent;
        sum += folded * cexp(2 * M_PI * __extension__ I * (double)place / (double)length);
    }
    return cabs(sum);
}

/* A jig sounds all three steps of a group. Swing leaves one out, and mostly has drums. */
static bool is_jig(const struct accents *accents, size_t step)
{
    size_t counts[3 * 4] = {0};
    size_t strongest = 0;

    for (size_t i = 0; i < accents->count; i++) {
        if (accents->cells[i].cues[CUE_SNARE] > 0)
            return false;
        counts[i % (3 * step)] += accents->cells[i].rhythm != 0;
        strongest = counts[i % (3 * step)] > counts[strongest] ? i % (3 * step) : strongest;
    }
    return 3 * MIN(counts[(strongest + step) % (3 * step)],
                   counts[(strongest + 2 * step) % (3 * step)]) >
           counts[strongest];
}

static double usual_octave(double quarter)
{
    while (2 * quarter < LONGEST_USUAL_QUARTER)
        quarter *= 2;
    return quarter;
}

/* Pulses are grouped in twos until they group in threes. What makes the threes is a waltz's
 * quarter, a jig's eighth or a triplet, by its speed. */
static void choose_quarter(struct beat_level *level, const struct accents *accents, double period)
{
    struct lattice *lattice = &level->lattice;

    lattice->quarter = usual_octave(period);
    lattice->cells_per_quarter = 4;
    for (size_t step = 1; (double)step * period < LONGEST_QUARTER; step *= 2) {
        const double seconds = (double)step * period;

        if (swell(accents, 3 * step) < THREES_HANDICAP * swell(accents, 2 * step))
            continue;
        level->threes = 3 * seconds;
        if (seconds >= SHORTEST_WALTZ_QUARTER) {
            lattice->quarter = seconds;
        } else if (seconds >= SHORTEST_JIG_EIGHTH && is_jig(accents, step)) {
            lattice->quarter = 2 * seconds;
        } else {
            lattice->quarter = usual_octave(3 * seconds);
            lattice->cells_per_quarter = 6;
        }
        return;
    }
}

bool beat_level_find(struct beat_level *level, const struct pulse *pulse, struct axis axis,
                     struct note_span notes)
{
    const double quarter = usual_octave(pulse->period);
    struct accents accents;

    *level = (struct beat_level){
        {axis, pulse->origin, quarter, (unsigned)lround(quarter / pulse->period)}, 0};

    const bool is_measured = accents_measure(&accents, level->lattice, notes);

    if (is_measured)
        choose_quarter(level, &accents, pulse->period);
    free(accents.cells);
    return is_measured;
}
