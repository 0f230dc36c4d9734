#include "beats/bars.h"

#include <math.h>

/* The leads, as meter.h scores them, that make a guess sure and that accuse a file. */
#define SURE_METER_LEAD 1.0
#define WRONG_METER_LEAD 1.5
#define SURE_DOWNBEAT_LEAD 1.5
#define WRONG_DOWNBEAT_LEAD 3.0

/* Many songs in four stress the third beat, so a line that is half a bar off needs more. */
#define WRONG_HALF_BAR_LEAD 12.0

/* Nobody writes 5/4, 7/8, 3/2 or 9/4 by accident. */
#define RARE_METER_LEAD 3.0

/* A figure in threes may well run across the bars for a part of a song. */
#define PASSAGE_METER_LEAD 4.5

/* A file with a pickup or a change of meter was barred by someone who knew the music. */
#define BARRED_BY_HAND_LEAD 4.0

/* A change was found because it scores well, so the parts around it start with an unfair lead. */
#define CHANGED_METER_LEAD 0.5
#define CHANGED_DOWNBEAT_LEAD 7.0

#define CLOSE_LEAD 3.0

enum {
    LEAST_QUARTERS = 20
};

struct trial {
    struct section *section;
    struct cell_span span;
    const struct meter_change *stated;
    enum section_start start;
    size_t stated_length; /* in cells; 0 if the file's bars are no meter, or not on this lattice */
};

/* A wrong tempo or an offset is as sure as its pulse, whatever the bars are. */
static void lower_confidence(struct section *section, double lead)
{
    if (section->keeping == KEEPS_FILES_GRID)
        section->confidence = fmin(section->confidence, 1 / (1 + exp(-0.6 * lead)));
}

static bool is_on_files_grid(const struct trial *trial)
{
    return trial->section->keeping == KEEPS_FILES_GRID;
}

static bool is_one_beat(struct signature signature)
{
    return signature.numerator == 1 && signature.denominator_power >= 2;
}

static bool is_rare(struct signature signature)
{
    if (signature.numerator % 3 == 0)
        return signature.denominator_power < 2 ||
               (signature.numerator >= 9 && signature.denominator_power == 2) ||
               (48 % signature.numerator != 0 && signature.numerator != 9);
    return 48 % signature.numerator != 0;
}

static bool is_passage(struct cell_span span)
{
    return 2 * (span.end - span.first) < span.accents->count;
}

static double lead_of_maker(const struct trial *trial)
{
    const struct song *song = trial->span.accents->lattice.axis.song;

    return song->time.meter.changes.count > 1 ? BARRED_BY_HAND_LEAD : 0;
}

/* A signature is most to be believed where it stands. It is no evidence against a change that has
 * been found after it. */
static double lead_of_stated_meter(const struct trial *trial)
{
    const double rarity = is_rare(trial->stated->signature) * RARE_METER_LEAD;

    return trial->start == STARTS_ANYWHERE
               ? rarity + is_passage(trial->span) * PASSAGE_METER_LEAD + lead_of_maker(trial)
               : 2 * rarity + CHANGED_METER_LEAD;
}

/* A figure that only runs across the bars has no clear first beat. */
static bool has_clear_lines(const struct trial *trial, struct signature signature)
{
    return trial->start == STARTS_ANYWHERE ||
           bar_phase_choose(trial->span, bar_cells(trial->span.accents, signature)).lead >=
               SURE_DOWNBEAT_LEAD;
}

/* At another tempo the file's bars mean nothing, and each fault explains those after it. A meter
 * can be wrong on a shifted grid, too. */
static void accuse(struct section *section, enum mismatch mismatch)
{
    if (section->mismatch == MISMATCH_NONE)
        section->mismatch = mismatch;
    section->has_wrong_meter_too = section->mismatch == MISMATCH_OFFSET;
}

/* The notes cannot tell 2/4 from 4/4, and hardly 3/4 from 6/8, so there the file is believed. */
static void judge_meter(const struct trial *trial)
{
    const struct accents *accents = trial->span.accents;
    const struct signature stated = trial->stated->signature;
    const struct meter_choice choice = meter_choose(trial->span);
    struct section *section = trial->section;
    double lead = choice.lead_of_length;

    section->signature = choice.signature;
    section->is_signature_sure = lead >= SURE_METER_LEAD;
    if (choice.lead < CLOSE_LEAD)
        section->runner_up = choice.runner_up;
    if (trial->stated_length == 0) {
        if (is_one_beat(stated) && section->is_signature_sure)
            accuse(section, MISMATCH_METER);
    } else if (bar_family(accents, trial->stated_length) ==
               bar_family(accents, bar_cells(accents, choice.signature))) {
        if (choice.signature.numerator % 3 == 0 &&
            choice.signature.denominator_power != stated.denominator_power)
            section->runner_up = choice.signature;
        section->signature = stated;
    } else {
        lead = choice.score - bar_length_score(trial->span, trial->stated_length) -
               lead_of_stated_meter(trial);
        section->is_signature_sure = lead >= WRONG_METER_LEAD &&
                                     choice.lead_of_length >= SURE_METER_LEAD / 2 &&
                                     has_clear_lines(trial, choice.signature);
        if (section->is_signature_sure) {
            accuse(section, MISMATCH_METER);
        } else {
            section->runner_up = choice.signature;
            section->signature = stated;
            lead = 0;
        }
    }
    lower_confidence(section, lead);
}

double first_stated_line(struct cell_span span, const struct meter_change *stated)
{
    const struct lattice *lattice = &span.accents->lattice;
    const double length = (double)bar_cells(span.accents, stated->signature);
    const double line =
        lattice_cell(lattice, ratio_approximate(stated->quarter) * lattice->axis.per_quarter);

    return line + ceil(((double)span.first - line) / fmax(length, 1) - 0.01) * length;
}

/* After bars of a wrong length, the file's lines would be right only by chance. */
static double lead_of_stated_line(const struct trial *trial, bool is_half_bar)
{
    if (trial->start == STARTS_AFTER_WRONG_METER)
        return 0;
    return (is_half_bar ? WRONG_HALF_BAR_LEAD : WRONG_DOWNBEAT_LEAD) + lead_of_maker(trial) +
           (trial->start == STARTS_AT_CHANGE || is_passage(trial->span)) * CHANGED_DOWNBEAT_LEAD;
}

/* A file's bar line stands unless another is clearly better. */
static struct phase_choice defend_stated_line(const struct trial *trial, struct bar_grid found,
                                              double lead)
{
    const double cell = round(first_stated_line(trial->span, trial->stated));
    const size_t phase = (size_t)(cell - floor(cell / (double)found.length) * (double)found.length);
    const double gain = bar_phase_score(trial->span, found) -
                        bar_phase_score(trial->span, (struct bar_grid){found.length, phase});
    const size_t quarter = trial->span.accents->lattice.cells_per_quarter;
    const bool is_half_bar =
        2 * ((found.phase + found.length - phase) % found.length) == found.length &&
        found.length > 2 * quarter;

    if (phase == found.phase)
        return (struct phase_choice){phase, lead};
    if (gain <= lead_of_stated_line(trial, is_half_bar))
        return (struct phase_choice){phase, 0};
    accuse(trial->section, MISMATCH_DOWNBEAT);
    return (struct phase_choice){found.phase, gain};
}

/* With no evidence, a song starts on a bar line. */
static struct bar_grid judge_downbeat(const struct trial *trial)
{
    struct section *section = trial->section;
    const size_t cells = bar_cells(trial->span.accents, section->signature);
    const size_t length = MAX(cells, 1);
    struct phase_choice line = bar_phase_choose(trial->span, length);

    if (trial->start == STARTS_AFTER_WRONG_METER ||
        (trial->start == STARTS_AT_CHANGE && section->mismatch == MISMATCH_METER))
        line.phase = trial->span.first % length;
    if (is_on_files_grid(trial) && length == trial->stated_length &&
        section->mismatch == MISMATCH_NONE)
        line = defend_stated_line(trial, (struct bar_grid){length, line.phase}, line.lead);
    else if (line.lead < SURE_DOWNBEAT_LEAD / 3 && !section->is_signature_sure)
        line.phase = trial->span.first % length;
    section->is_downbeat_sure =
        line.lead >= SURE_DOWNBEAT_LEAD &&
        (section->is_signature_sure || section->mismatch == MISMATCH_DOWNBEAT);
    if (section->mismatch == MISMATCH_NONE || section->mismatch == MISMATCH_DOWNBEAT)
        lower_confidence(section, line.lead);
    return (struct bar_grid){length, line.phase};
}

static double files_quarter_at(const struct lattice *lattice, double cell)
{
    const double time = lattice_time(lattice, cell);

    return lattice->axis.per_quarter > 0
               ? time / lattice->axis.per_quarter
               : axis_from_seconds((struct axis){lattice->axis.song, 1}, time);
}

static void fold_in(struct fold *fold, double bars, float height)
{
    fold->heights[(size_t)((bars - floor(bars)) * (double)fold->count + 0.5) % fold->count] +=
        height;
}

static size_t fold_steps(double cells)
{
    while (cells > FOLD_MOST_STEPS)
        cells /= 2;
    return (size_t)fmax(round(cells), 1);
}

static void fold_bars(const struct trial *trial, struct bar_grid found)
{
    const struct accents *accents = trial->span.accents;
    const double per_quarter = accents->lattice.cells_per_quarter;
    const double stated_quarters =
        ratio_approximate(signature_bar_quarters(trial->stated->signature));
    const double stated_line = ratio_approximate(trial->stated->quarter);
    const double span_quarters = files_quarter_at(&accents->lattice, (double)trial->span.end) -
                                 files_quarter_at(&accents->lattice, (double)trial->span.first);
    struct section *section = trial->section;

    section->stated_fold.count = fold_steps(stated_quarters * per_quarter);
    section->found_fold.count = fold_steps((double)found.length);
    for (size_t i = trial->span.first; i < trial->span.end; i++) {
        const struct cell *cell = &accents->cells[i];
        const double height = cell->rhythm != 0 ? 1 + fmax(cell->accent, 0) : 0;

        fold_in(&section->stated_fold,
                (files_quarter_at(&accents->lattice, (double)i) - stated_line) / stated_quarters,
                (float)(height * stated_quarters / span_quarters));
        fold_in(
            &section->found_fold, ((double)i - (double)found.phase) / (double)found.length,
            (float)(height * (double)found.length / (double)(trial->span.end - trial->span.first)));
    }
}

void section_judge_bars(struct section *section, struct cell_span span,
                        const struct meter_change *stated, enum section_start start)
{
    const struct lattice *lattice = &span.accents->lattice;
    const size_t length = bar_cells(span.accents, stated->signature);

    /* At another tempo a 4/4 may be only the default, but any other signature was chosen. */
    const bool is_meant = lattice->quarter == lattice->axis.per_quarter ||
                          !signature_same_meter(stated->signature, DEFAULT_SIGNATURE);
    const struct trial trial = {section, span, stated, start,
                                is_meant && !is_one_beat(stated->signature) ? length : 0};
    const size_t least = MAX((size_t)LEAST_QUARTERS * lattice->cells_per_quarter, 4 * length);
    double first_line = first_stated_line(span, stated);

    section->signature =
        is_on_files_grid(&trial) || length > 0 ? stated->signature : DEFAULT_SIGNATURE;
    section->lattice = *lattice;
    if (!is_on_files_grid(&trial))
        first_line = (double)span.first;

    /* Bars that do not lie on the cells cannot be weighed against others. */
    const bool has_stated_cells = length > 0 && fabs(remainder(first_line, 1)) < 0.25;

    if (span.end - span.first >= least && (has_stated_cells || !is_on_files_grid(&trial))) {
        if (section_has_pulse(section))
            judge_meter(&trial);

        const struct bar_grid bars =
            section_has_pulse(section) ? judge_downbeat(&trial) : (struct bar_grid){1, 0};

        first_line = (double)bar_first_line(span, bars);
        fold_bars(&trial, bars);
    }
    section->lattice.origin = lattice_time(lattice, first_line);
}
