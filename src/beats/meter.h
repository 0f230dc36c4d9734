/* meter.h - the length of the bar and the place of its line, from a run of accents. */
#pragma once

#include "beats/accents.h"

/* Some of a grid's cells. */
struct cell_span {
    const struct accents *accents;
    size_t first;
    size_t end;
};

/* Bar lines lie on the cells that leave `phase` when divided by `length`. */
struct bar_grid {
    size_t length;
    size_t phase;
};

size_t bar_first_line(struct cell_span span, struct bar_grid bars);

/* Scores are logs of odds: a lead of 1 makes something about e times as likely. Bars of 2, 4 and 8
 * quarters get one score, since the notes cannot say which of those a score would show. */
double bar_length_score(struct cell_span span, size_t length);
double bar_phase_score(struct cell_span span, struct bar_grid bars);

struct phase_choice {
    size_t phase;
    double lead; /* over the next best */
};

struct phase_choice bar_phase_choose(struct cell_span span, size_t length);

struct meter_choice {
    struct signature signature;
    struct signature runner_up;
    double lead; /* over the runner-up */
    double score;
    double lead_of_length; /* over the best bar of another length */
};

struct meter_choice meter_choose(struct cell_span span);

/* 0 if that is no whole number of cells. */
size_t bar_cells(const struct accents *accents, struct signature signature);

/* One length for a bar, its half and its double: from 2.5 to 5 quarters, where that can be. */
size_t bar_family(const struct accents *accents, size_t length);

/* How much the accents differ at the place in a quarter where they differ most. */
double accent_spread(struct cell_span span);
