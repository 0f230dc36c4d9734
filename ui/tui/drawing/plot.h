/* plot.h - a line across an area: in braille dots, or one character a column in ASCII.
 *
 * Heights run from 0 at the bottom to 1 at the top. They only place dots, so they may be inexact.
 */
#pragma once

#include "tui/drawing/pen.h"

enum {
    PLOT_MAX_POINTS = 1024
};

struct plot {
    struct rect area;
    int point_count; /* how many the caller is to add, from left to right */
    int added;
    struct {
        short low;
        short high;
    } dots[PLOT_MAX_POINTS];
};

/* Narrows `area` if it has more columns than a plot can fill. */
void plot_begin(struct plot *plot, struct rect *area);

/* A point covers all the heights within its stretch, so that a brief spike still shows. */
void plot_add(struct plot *plot, double low, double high);

/* Columns before `split_column` take the first role, and the rest the second. */
void plot_draw(const struct plot *plot, int split_column, enum role before, enum role after);
