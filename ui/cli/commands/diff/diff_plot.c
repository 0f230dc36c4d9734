#include "cli/commands/diff/diff_text.h"

#include "base/number.h"
#include "common/drift_plot.h"

enum {
    PLOT_COLUMNS = 64,
    PLOT_ROWS = 7,
    MARKS_PER_ROW = 3,
    LABEL_COLUMNS = 12
};

/* From the bottom. The extremes lie in the middle of their rows, beside their labels. */
static size_t mark_of(size_t level)
{
    const size_t levels_per_mark = (DRIFT_LEVELS - 1) / ((PLOT_ROWS - 1) * MARKS_PER_ROW);

    return 1 + (level + levels_per_mark / 2) / levels_per_mark;
}

static void write_row(struct output *output, const struct drift_plot *plot, size_t row)
{
    static const char characters[1 << MARKS_PER_ROW] = {' ', '.', '-', ':', '\'', ':', ':', ':'};
    const size_t columns_per_cell = (DRIFT_COLUMNS - 1) / (PLOT_COLUMNS - 1);
    struct text label = TEXT_ON_STACK(64);
    unsigned cells[PLOT_COLUMNS] = {0};
    size_t width = 0;

    for (size_t column = 0; column < DRIFT_COLUMNS; column++) {
        for (size_t level = 0; level < DRIFT_LEVELS; level++) {
            if (plot->columns[column] >> level & 1 && mark_of(level) / MARKS_PER_ROW == row) {
                width = (column + columns_per_cell / 2) / columns_per_cell + 1;
                cells[width - 1] |= 1U << mark_of(level) % MARKS_PER_ROW;
            }
        }
    }
    if (row == 0 || row == PLOT_ROWS - 1)
        add_drift_label(&label, row == 0 ? plot->scale.low : plot->scale.high);
    else if (plot->scale.low <= 0 && plot->scale.high >= 0 &&
             row == mark_of(drift_plot_level(plot, 0)) / MARKS_PER_ROW)
        add_drift_label(&label, 0);
    text_format(&output->text, "%*s |", LABEL_COLUMNS, text_string(&label));
    output_style(output, STYLE_TIMING);
    for (size_t column = 0; column < width; column++)
        text_add_char(&output->text, characters[cells[column]]);
    output_style(output, STYLE_PLAIN);
    output_end_line(output);
}

void write_drift_plot(struct output *output, const struct diff *diff)
{
    struct drift_plot plot;
    struct text last = TEXT_ON_STACK(64);

    drift_plot_make(&plot, diff);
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
