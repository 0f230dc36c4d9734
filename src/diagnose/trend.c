#include "diagnose/trend.h"

#include "base/estimate.h"

struct times {
    const struct observation *observations;
    size_t count;
};

/* The offsets that every time allows at a ratio. There is none if `low` is above `high`. */
static struct spread offsets_at(struct times times, double ratio)
{
    struct spread offsets = {-INFINITY, INFINITY};

    for (const struct observation *seen = times.observations;
         seen < times.observations + times.count; seen++) {
        const double offset =
            ratio_approximate(seen->seconds) - ratio * ratio_approximate(seen->position.seconds);
        const double within = ratio_approximate(seen->within_seconds) + 1e-9;

        if (!seen->is_of_bar)
            offsets = (struct spread){fmax(offsets.low, offset - within),
                                      fmin(offsets.high, offset + within)};
    }
    return offsets;
}

static bool allows_ratio(struct times times, double ratio, bool with_offset)
{
    const struct spread offsets = offsets_at(times, ratio);

    return with_offset ? offsets.low <= offsets.high : offsets.low <= 0 && offsets.high >= 0;
}

static bool allows_parts(struct times times, double ratio, double parts)
{
    return allows_ratio(times, round(ratio * parts) / parts, false) ||
           (ratio > 0 && ratio < parts && allows_ratio(times, parts / round(parts / ratio), false));
}

static enum trend_kind kind_of(struct times times, const struct line_fit *fit, double plain_ratio)
{
    if (fit->count == 0)
        return TREND_NO_TIMES;
    if (fit->sum_xx <= 0)
        return allows_ratio(times, 1, true) ? TREND_ONE_PLACE : TREND_CONTRADICTION;
    if (allows_ratio(times, 1, true))
        return TREND_OFFSET;
    if (allows_ratio(times, plain_ratio, false))
        return TREND_RATIO;
    return allows_ratio(times, line_fit_slope(fit), true) ? TREND_LINE : TREND_CROOKED;
}

struct trend trend_of(const struct observation *observations, size_t count)
{
    const struct times times = {observations, count};
    struct line_fit fit = {0};

    for (const struct observation *seen = observations; seen < observations + count; seen++) {
        if (!seen->is_of_bar)
            line_fit_add(&fit, ratio_approximate(seen->position.seconds),
                         ratio_approximate(seen->seconds));
    }

    const double squares = fit.sum_xx + fit.count * fit.mean_x * fit.mean_x;
    const double plain_ratio =
        squares > 0 ? (fit.sum_xy + fit.count * fit.mean_x * fit.mean_y) / squares : 0;
    const enum trend_kind kind = kind_of(times, &fit, plain_ratio);
    const bool is_line = kind >= TREND_LINE;
    const double ratio = is_line ? line_fit_slope(&fit) : plain_ratio;
    const bool has_ratio = kind != TREND_OFFSET && !allows_ratio(times, 1, is_line);

    return (struct trend){
        .kind = kind,
        .ratio = ratio_near(ratio),
        .offset_seconds = ratio_near(is_line ? line_fit_at(&fit, 0) : fit.mean_y - fit.mean_x),
        .is_video_ratio = has_ratio && allows_ratio(times, ratio > 1 ? 1.001 : 1 / 1.001, is_line),
        .is_dotted_ratio = has_ratio && allows_ratio(times, ratio > 1 ? 1.5 : 1 / 1.5, is_line),
        .is_round_ratio =
            has_ratio && (allows_parts(times, ratio, 3) || allows_parts(times, ratio, 20)),
    };
}
