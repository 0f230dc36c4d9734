/* estimate.h - lines and ranges fitted to noisy times. Being estimates, they are not exact. */
#pragma once

#include <math.h>
#include <stddef.h>

#include "base/ratio.h"

/* Least squares, gathered a point at a time. A zeroed fit is empty. */
struct line_fit {
    double count;
    double mean_x;
    double mean_y;
    double sum_xx; /* these two are about the means */
    double sum_xy;
};

static inline void line_fit_add(struct line_fit *fit, double x, double y)
{
    const double step = x - fit->mean_x;

    fit->count++;
    fit->mean_x += step / fit->count;
    fit->mean_y += (y - fit->mean_y) / fit->count;
    fit->sum_xx += step * (x - fit->mean_x);
    fit->sum_xy += step * (y - fit->mean_y);
}

/* 0 until two points differ in x. */
static inline double line_fit_slope(const struct line_fit *fit)
{
    return fit->sum_xx > 0 ? fit->sum_xy / fit->sum_xx : 0;
}

static inline double line_fit_at(const struct line_fit *fit, double x)
{
    return fit->mean_y + line_fit_slope(fit) * (x - fit->mean_x);
}

struct spread {
    double low;
    double high;
};

#define EMPTY_SPREAD ((struct spread){INFINITY, -INFINITY})

static inline void spread_add(struct spread *spread, double value)
{
    spread->low = value < spread->low ? value : spread->low;
    spread->high = value > spread->high ? value : spread->high;
}

/* These two are 0 while it is empty. The radius is the furthest that a value lies from the middle.
 */
static inline double spread_middle(struct spread spread)
{
    return spread.low <= spread.high ? (spread.low + spread.high) / 2 : 0;
}

static inline double spread_radius(struct spread spread)
{
    return spread.low <= spread.high ? (spread.high - spread.low) / 2 : 0;
}

/* For qsort. */
static inline int compare_doubles(const void *first, const void *second)
{
    return (*(const double *)first > *(const double *)second) -
           (*(const double *)first < *(const double *)second);
}

/* An estimate to twelve decimals, so that it can be shown. */
static inline struct ratio ratio_near(double value)
{
    return ratio_of((int128)round(fmax(-1e24, fmin(value, 1e24)) * 1e12), 1000000000000);
}
