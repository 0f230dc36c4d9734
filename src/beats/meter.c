#include "beats/meter.h"

#include <math.h>

enum {
    LAG_COUNT = 4
};

/* Fitted as the weights of the cues are. */
#define RHYTHM_WEIGHT 2.3
#define MOTIF_WEIGHT 2.3
#define MELODY_WEIGHT 3.4
#define ACCENT_WEIGHT 0.7
#define CONTRAST_WEIGHT 9.4
#define PHASE_WEIGHT 10.0

/* A score from so many bars counts for half. */
#define DOUBTFUL_BARS 3.0

/* Accents that hardly differ must not be blown up into evidence. */
#define LEAST_SPREAD 0.5

size_t bar_cells(const struct accents *accents, struct signature signature)
{
    const size_t cells = (size_t)signature.numerator * 4 * accents->lattice.cells_per_quarter;

    return cells % (1U << signature.denominator_power) == 0 ? cells >> signature.denominator_power
                                                            : 0;
}

static double trust(struct cell_span span, size_t length)
{
    const double bars = (double)(span.end - span.first) / (double)length;

    return bars / (bars + DOUBTFUL_BARS);
}

struct share {
    uint32_t again;
    uint32_t all;
};

static void share_add(struct share *share, uint64_t first, uint64_t second)
{
    for (; first != 0; first &= first - 1) {
        share->all++;
        share->again += (first & -first & second) != 0;
    }
}

static double share_log(struct share share)
{
    return log(0.05 + share.again / (1.0 + share.all));
}

/* How alike the music is to itself so many cells later. */
static double echo_score(struct cell_span span, size_t lag)
{
    const struct cell *cells = span.accents->cells;
    struct share rhythm = {0};
    struct share motif = {0};
    struct share melody = {0};
    float products = 0;
    float squares = 1;

    for (const struct cell *a = cells + span.first; a + lag < cells + span.end; a++) {
        share_add(&rhythm, a->rhythm, a[lag].rhythm);
        share_add(&motif, a->motif, a[lag].motif);
        share_add(&melody, a->melody, a[lag].melody);
        products += 2 * a->surprise * a[lag].surprise;
        squares += a->surprise * a->surprise + a[lag].surprise * a[lag].surprise;
    }
    return RHYTHM_WEIGHT * share_log(rhythm) + MOTIF_WEIGHT * share_log(motif) +
           MELODY_WEIGHT * share_log(melody) + ACCENT_WEIGHT * products / squares;
}

/* How much of the accents is left when all bars are laid on one another, from 0 to 1. */
static double fold_contrast(struct cell_span span, size_t length)
{
    double folded = 0;
    double squares = 1e-3;

    for (size_t first = span.first; first < MIN(span.first + length, span.end); first++) {
        double sum = 0;
        size_t count = 0;

        for (size_t i = first; i < span.end; i += length, count++) {
            sum += span.accents->cells[i].surprise;
            squares += span.accents->cells[i].surprise * span.accents->cells[i].surprise;
        }
        folded += sum * sum / (double)count;
    }
    return sqrt(folded / squares);
}

size_t bar_family(const struct accents *accents, size_t length)
{
    const size_t quarter = accents->lattice.cells_per_quarter;

    while (length > 5 * quarter && length % 2 == 0)
        length /= 2;
    while (2 * length <= 5 * quarter)
        length *= 2;
    return length;
}

double bar_length_score(struct cell_span span, size_t length)
{
    const size_t quarter = span.accents->lattice.cells_per_quarter;
    size_t lags = 1;
    double echoes = 0;

    length = bar_family(span.accents, length);
    while (lags < LAG_COUNT && (10 * quarter << lags) <= span.end - span.first)
        lags++;
    for (size_t i = 0; i < lags; i++)
        echoes += echo_score(span, MIN(length << i, span.end - span.first));
    return (echoes / (double)lags + CONTRAST_WEIGHT * fold_contrast(span, length)) *
           trust(span, 4 * quarter);
}

size_t bar_first_line(struct cell_span span, struct bar_grid bars)
{
    return span.first + (bars.phase + bars.length - span.first % bars.length) % bars.length;
}

double accent_spread(struct cell_span span)
{
    const size_t quarter = span.accents->lattice.cells_per_quarter;
    double most = 0;

    for (size_t first = span.first; first < span.first + quarter; first++) {
        double squares = 0;

        for (size_t i = first; i < span.end; i += quarter)
            squares += span.accents->cells[i].surprise * span.accents->cells[i].surprise;
        most = fmax(most, squares);
    }
    return LEAST_SPREAD + sqrt(most * (double)quarter / (double)(span.end - span.first));
}

static double mean_accent(struct cell_span span, struct bar_grid bars)
{
    double sum = 0;

    for (size_t i = bar_first_line(span, bars); i < span.end; i += bars.length)
        sum += span.accents->cells[i].accent;
    return sum / ((double)(span.end - span.first) / (double)bars.length + DOUBTFUL_BARS);
}

double bar_phase_score(struct cell_span span, struct bar_grid bars)
{
    return PHASE_WEIGHT * mean_accent(span, bars) / accent_spread(span);
}

struct phase_choice bar_phase_choose(struct cell_span span, size_t length)
{
    struct phase_choice choice = {0};
    double best = -INFINITY;
    double second = -INFINITY;

    for (size_t phase = 0; phase < length; phase++) {
        const double score = mean_accent(span, (struct bar_grid){length, phase});

        second = fmax(second, fmin(best, score));
        choice.phase = score > best ? phase : choice.phase;
        best = fmax(best, score);
    }
    choice.lead = length > 1 ? PHASE_WEIGHT * (best - second) / accent_spread(span) : 0;
    return choice;
}

/* How much more a bar of three quarters is accented on its middle than on its thirds. */
static double lean_to_compound(struct cell_span span)
{
    const size_t quarter = span.accents->lattice.cells_per_quarter;
    const size_t line = bar_phase_choose(span, 3 * quarter).phase;
    double scores[3];

    for (size_t i = 0; i < COUNT_OF(scores); i++)
        scores[i] =
            bar_phase_score(span, (struct bar_grid){3 * quarter, line + (2 + i) * quarter / 2});
    return scores[1] - (scores[0] + scores[2]) / 2;
}

struct meter_choice meter_choose(struct cell_span span)
{
    /* Rare meters must do clearly better. */
    static const struct {
        uint8_t numerator;
        uint8_t denominator_power;
        double handicap;
    } meters[] = {{4, 2, 0}, {3, 2, 0}, {9, 3, 1.5}, {5, 2, 2.5}, {7, 3, 2.5}};
    struct meter_choice choice = {.score = -INFINITY};
    double second = -INFINITY;

    for (size_t i = 0; i < COUNT_OF(meters); i++) {
        const struct signature signature =
            signature_of(meters[i].numerator, meters[i].denominator_power);
        const double score =
            bar_length_score(span, bar_cells(span.accents, signature)) - meters[i].handicap;

        if (score > second)
            choice.runner_up = score > choice.score ? choice.signature : signature;
        second = fmax(second, fmin(choice.score, score));
        choice.signature = score > choice.score ? signature : choice.signature;
        choice.score = fmax(choice.score, score);
    }
    choice.lead = choice.lead_of_length = choice.score - second;
    if (choice.signature.numerator != 3)
        return choice;

    const double lean = lean_to_compound(span);

    choice.signature = lean > 0 ? signature_of(6, 3) : signature_of(3, 2);
    if (fabs(lean) < choice.lead) {
        choice.runner_up = lean > 0 ? signature_of(3, 2) : signature_of(6, 3);
        choice.lead = fabs(lean);
    }
    return choice;
}
