#include "cli/commands/diff/diff_text.h"

#include "base/number.h"
#include "common/phrases.h"

enum {
    PLOT_COLUMNS = 64,
    PLOT_ROWS = 7,
    LEVELS_PER_ROW = 3,
    LABEL_COLUMNS = 12
};

struct drift_plot {
    const struct diff *diff;
    bool is_of_ends;
    struct spread drifts;
    double last_seconds;
    uint8_t cells[PLOT_ROWS][PLOT_COLUMNS]; /* from the bottom; a bit for each level that is hit */
};

static bool find_drift(const struct drift_plot *plot, uint32_t index, double *drift)
{
    if (!diff_is_paired(plot->diff, index) ||
        (plot->is_of_ends && !diff_has_end(plot->diff, index)))
        return false;
    *drift =
        plot->is_of_ends ? diff_end_drift(plot->diff, index) : diff_start_drift(plot->diff, index);

    /* Audio is not timed more finely than this. */
    if (plot->diff->b_kind == EVIDENCE_AUDIO)
        *drift = round(*drift * 1000) / 1000;
    return true;
}

/* Which of `count` steps from 0 to `whole` lies nearest. */
static size_t step_of(double part, double whole, size_t count)
{
    return whole > 0 ? (size_t)round(part / whole * (double)(count - 1)) : 0;
}

/* The extremes lie in the middle of the top and bottom rows, beside their labels. */
static size_t level_of(const struct drift_plot *plot, double drift)
{
    return 1 + step_of(drift - plot->drifts.low, plot->drifts.high - plot->drifts.low,
                       (PLOT_ROWS - 1) * LEVELS_PER_ROW + 1);
}

static void fill(struct drift_plot *plot)
{
    const struct note_list *a = &plot->diff->a;
    double drift;

    for (uint32_t i = 0; i < a->count; i++) {
        if (find_drift(plot, i, &drift)) {
            spread_add(&plot->drifts, drift);
            plot->last_seconds = a->spans[i].start;
        }
    }

    /* Zero is shown unless a lead-in would flatten all else. */
    if (fabs(spread_middle(plot->drifts)) <= 2 * spread_radius(plot->drifts) ||
        spread_radius(plot->drifts) <= plot->diff->tolerance_seconds)
        spread_add(&plot->drifts, 0);

    /* What lies within the tolerance should look flat. */
    if (plot->diff->is_same) {
        spread_add(&plot->drifts, -plot->diff->tolerance_seconds);
        spread_add(&plot->drifts, plot->diff->tolerance_seconds);
    }
    for (uint32_t i = 0; i < a->count; i++) {
        if (find_drift(plot, i, &drift)) {
            const size_t level = level_of(plot, drift);
            const size_t column = step_of(a->spans[i].start, plot->last_seconds, PLOT_COLUMNS);

            plot->cells[level / LEVELS_PER_ROW][column] |= (uint8_t)(1U << level % LEVELS_PER_ROW);
        }
    }
}

static void add_label(struct text *label, const struct drift_plot *plot, size_t row)
{
    const double value = row == 0 ? plot->drifts.low : plot->drifts.high;

    if ((row == 0 || row == PLOT_ROWS - 1) && value != 0) {
        text_add_char(label, value < 0 ? '-' : '+');
        phrase_amount(label, ratio_near(value));
    } else if (plot->drifts.low <= 0 && plot->drifts.high >= 0 &&
               row == level_of(plot, 0) / LEVELS_PER_ROW) {
        text_add_char(label, '0');
    }
}

static void write_row(struct output *output, const struct drift_plot *plot, size_t row)
{
    static const char marks[1 << LEVELS_PER_ROW] = {' ', '.', '-', ':', '\'', ':', ':', ':'};
    struct text label = TEXT_ON_STACK(64);
    size_t width = PLOT_COLUMNS;

    add_label(&label, plot, row);
    text_format(&output->text, "%*s |", LABEL_COLUMNS, text_string(&label));
    while (width > 0 && plot->cells[row][width - 1] == 0)
        width--;
    output_style(output, STYLE_TIMING);
    for (size_t column = 0; column < width; column++)
        text_add_char(&output->text, marks[plot->cells[row][column]]);
    output_style(output, STYLE_PLAIN);
    output_end_line(output);
}

void write_drift_plot(struct output *output, const struct diff *diff)
{
    struct drift_plot plot = {.diff = diff,
                              .is_of_ends = diff->starts_off == 0 && diff->ends_off > 0,
                              .drifts = EMPTY_SPREAD};
    struct text last = TEXT_ON_STACK(64);

    fill(&plot);
    output_end_line(output);
    text_format(&output->text, "How late each note %s in B, against its time in A:",
                plot.is_of_ends ? "ends" : "starts");
    output_end_line(output);
    for (size_t row = PLOT_ROWS; row-- > 0;)
        write_row(output, &plot, row);
    number_add_duration(&last, ratio_near(plot.last_seconds), 3);
    text_format(&output->text, "%*s  0:00%*s", LABEL_COLUMNS, "",
                PLOT_COLUMNS - (int)strlen("0:00"), text_string(&last));
    output_end_line(output);
}
