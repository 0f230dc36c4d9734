/* The bars are laid one after another in the way that scores best, by dynamic programming. A bar
 * scores for the accent on its line and for how it repeats its neighbours, and each change costs.
 */
#include "beats/meter_changes.h"

#include <math.h>

/* Chosen by trial, on the songs that doc/measurements.md names. A line of the usual spread of
 * accents scores 1 in a bar of one quarter. */
#define ECHO_WEIGHT 1.5
#define CHANGE_COST 8.0
#define ODD_BAR_COST 25.0
#define OTHER_START_COST 10.0
#define RARE_COST_PER_QUARTER 0.4

enum {
    LONGEST_ODD_BAR_EIGHTHS = 10
};

static const struct {
    uint8_t eighths;
    bool is_rare;
} meters[] = {{8, false}, {6, false}, {9, true}, {10, true}, {7, true}};

enum {
    METER_COUNT = COUNT_OF(meters)
};

/* The best way to a bar line, by the meter of the bar that ends there. */
struct way {
    double score;
    size_t first_change; /* a cell of the span; 0 if there has been none */
};

struct line {
    struct way ways[METER_COUNT];
    double echoes_before[METER_COUNT]; /* summed over the earlier cells */
};

static double share_repeated(uint64_t bits, uint64_t other)
{
    return bits == 0 ? 0 : __builtin_popcountll(bits & other) / (double)__builtin_popcountll(bits);
}

/* How much of a cell comes again one or two bars away, on the side where more does. */
static double echo_of(struct cell_span span, size_t index, size_t length)
{
    const struct cell *cell = &span.accents->cells[index];
    double sides[2] = {0};

    for (size_t lag = length; lag <= 2 * length && cell->rhythm != 0; lag += length) {
        for (size_t side = 0; side < COUNT_OF(sides); side++) {
            if (side == 0 ? index < span.first + lag : index + lag >= span.end)
                continue;

            const struct cell *other = side == 0 ? cell - lag : cell + lag;

            sides[side] += share_repeated(cell->rhythm, other->rhythm) +
                           share_repeated(cell->motif, other->motif) +
                           share_repeated(cell->melody, other->melody);
        }
    }
    return fmax(sides[0], sides[1]) / 2;
}

static size_t cells_of(struct cell_span span, size_t eighths)
{
    return eighths * span.accents->lattice.cells_per_quarter / 2;
}

/* So that a song in sixteenths weighs no more than one in quarters. */
static double onsets_per_quarter(struct cell_span span)
{
    size_t count = 1;

    for (size_t i = span.first; i < span.end; i++)
        count += span.accents->cells[i].rhythm != 0;
    return (double)(count * span.accents->lattice.cells_per_quarter) /
           (double)(span.end - span.first);
}

static void sum_echoes(struct line *lines, struct cell_span span)
{
    const double weight = ECHO_WEIGHT / onsets_per_quarter(span);

    for (size_t i = span.first; i < span.end; i++) {
        struct line *line = &lines[i - span.first];

        for (size_t meter = 0; meter < METER_COUNT; meter++)
            line[1].echoes_before[meter] =
                line->echoes_before[meter] +
                weight * echo_of(span, i, cells_of(span, meters[meter].eighths));
    }
}

static void offer(struct way *best, struct way way, double gain, size_t change)
{
    if (way.score + gain > best->score)
        *best = (struct way){way.score + gain, way.first_change != 0 ? way.first_change : change};
}

struct layout {
    struct cell_span span;
    struct line *lines; /* one for each cell, and one for the end */
    size_t count;
    double spread; /* of the accents */
};

/* A bar may be cut short by the end. */
static void lay_bar(const struct layout *layout, size_t start, size_t meter, struct way way,
                    size_t length, double cost)
{
    const struct cell_span span = layout->span;
    const size_t end = MIN(start + length, layout->count);
    const double quarters = (double)(end - start) / span.accents->lattice.cells_per_quarter;
    const bool is_odd = length != cells_of(span, meters[meter].eighths);
    const double gain =
        sqrt(quarters) * span.accents->cells[span.first + start].accent / layout->spread +
        layout->lines[end].echoes_before[meter] - layout->lines[start].echoes_before[meter] -
        meters[meter].is_rare * RARE_COST_PER_QUARTER * quarters;

    offer(&layout->lines[end].ways[meter], way, gain - cost, is_odd ? end : 0);
}

static void lay_bars_from(const struct layout *layout, size_t start)
{
    const struct way *ways = layout->lines[start].ways;

    for (size_t meter = 0; meter < METER_COUNT; meter++) {
        struct way way = ways[meter];

        for (size_t before = 0; before < METER_COUNT; before++)
            offer(&way, ways[before], -CHANGE_COST, start);
        lay_bar(layout, start, meter, way, cells_of(layout->span, meters[meter].eighths), 0);
        for (size_t eighths = 1; eighths <= LONGEST_ODD_BAR_EIGHTHS; eighths++)
            lay_bar(layout, start, meter, ways[meter], cells_of(layout->span, eighths),
                    ODD_BAR_COST);
    }
}

/* The first line may be anywhere in the first bar. */
static void open_ways(const struct layout *layout, double line)
{
    for (size_t i = 0; i <= layout->count; i++) {
        struct line *start = &layout->lines[i];

        for (size_t meter = 0; meter < METER_COUNT; meter++) {
            const size_t length = cells_of(layout->span, meters[meter].eighths);
            const double miss = remainder((double)(layout->span.first + i) - line, (double)length);

            start->ways[meter].score =
                i < length ? start->echoes_before[meter] - (fabs(miss) > 0.5) * OTHER_START_COST
                           : -INFINITY;
        }
    }
}

bool meter_find_change(struct cell_span span, double line, size_t *cell)
{
    const size_t count = span.end - span.first;
    const struct layout layout = {span, calloc(count + 1, sizeof *layout.lines), count,
                                  accent_spread(span)};
    struct way best = {-INFINITY, 0};

    if (!layout.lines)
        return false;
    sum_echoes(layout.lines, span);

    open_ways(&layout, line);
    for (size_t start = 0; start < count; start++)
        lay_bars_from(&layout, start);
    for (size_t meter = 0; meter < METER_COUNT; meter++)
        offer(&best, layout.lines[count].ways[meter], 0, 0);
    free(layout.lines);
    *cell = best.first_change != 0 ? span.first + best.first_change : span.end;
    return true;
}
