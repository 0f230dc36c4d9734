#include "common/drift_plot.h"

#include "common/phrases.h"

static bool find_drift(const struct drift_plot *plot, const struct diff *diff, uint32_t index,
                       double *drift)
{
    if (!diff_is_paired(diff, index) || (plot->is_of_ends && !diff_has_end(diff, index)))
        return false;
    *drift = plot->is_of_ends ? diff_end_drift(diff, index) : diff_start_drift(diff, index);

    /* Audio is not timed more finely than this. */
    if (diff->b_kind == EVIDENCE_AUDIO)
        *drift = round(*drift * 1000) / 1000;
    return true;
}

/* Which of `count` steps from 0 to `whole` lies nearest. */
static size_t step_of(double part, double whole, size_t count)
{
    return whole > 0 ? (size_t)round(CLAMP(part / whole, 0, 1) * (double)(count - 1)) : 0;
}

size_t drift_plot_column(const struct drift_plot *plot, double seconds)
{
    return step_of(seconds, plot->last_seconds, DRIFT_COLUMNS);
}

size_t drift_plot_level(const struct drift_plot *plot, double drift_seconds)
{
    return step_of(drift_seconds - plot->scale.low, plot->scale.high - plot->scale.low,
                   DRIFT_LEVELS);
}

void drift_plot_make(struct drift_plot *plot, const struct diff *diff)
{
    const struct note_list *a = &diff->a;
    double drift;

    *plot = (struct drift_plot){.is_of_ends = diff->starts_off == 0 && diff->ends_off > 0,
                                .scale = EMPTY_SPREAD};
    for (uint32_t i = 0; i < a->count; i++) {
        if (find_drift(plot, diff, i, &drift)) {
            spread_add(&plot->scale, drift);
            plot->last_seconds = a->spans[i].start;
        }
    }

    /* Zero is shown unless a lead-in would flatten all else. */
    if (fabs(spread_middle(plot->scale)) <= 2 * spread_radius(plot->scale) ||
        spread_radius(plot->scale) <= diff->tolerance_seconds)
        spread_add(&plot->scale, 0);

    /* What lies within the tolerance should look flat. */
    if (diff->starts_off == 0 && diff->ends_off == 0) {
        spread_add(&plot->scale, -diff->tolerance_seconds);
        spread_add(&plot->scale, diff->tolerance_seconds);
    }
    for (uint32_t i = 0; i < a->count; i++) {
        if (find_drift(plot, diff, i, &drift))
            plot->columns[drift_plot_column(plot, a->spans[i].start)] |=
                UINT64_C(1) << drift_plot_level(plot, drift);
    }
}

void add_drift_label(struct text *label, double drift_seconds)
{
    text_add(label, drift_seconds > 0 ? "+" : drift_seconds < 0 ? "-" : "0");
    if (drift_seconds != 0)
        phrase_amount(label, ratio_near(drift_seconds));
}
