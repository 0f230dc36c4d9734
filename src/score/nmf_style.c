#include "score/nmf_style.h"

#include "base/ratio.h"

enum {
    INFRARED_TICKS_PER_QUARTER = 768
};

static int64_t in_ticks(const struct nmf_style *style, uint32_t infrared_ticks)
{
    return (int64_t)ratio_round(
        ratio_of((int128)infrared_ticks * style->ticks_per_quarter, INFRARED_TICKS_PER_QUARTER));
}

struct nmf_style nmf_style_of(const struct nmf_options *options, enum nmf_basis basis)
{
    /* A quarter is half a second at the default tempo, so a sample can be exactly one tick. */
    static const struct nmf_style units[NMF_BASIS_COUNT] = {
        [NMF_96_PER_QUARTER] = {.ticks_per_quarter = 768, .ticks_per_quantum = 8},
        [NMF_44100_PER_SECOND] = {.ticks_per_quarter = 22050, .ticks_per_quantum = 1},
        [NMF_48000_PER_SECOND] = {.ticks_per_quarter = 24000, .ticks_per_quantum = 1},
    };
    const uint32_t slot = options->grace_slot ? options->grace_slot : NMF_DEFAULT_GRACE_SLOT;
    struct nmf_style style = units[basis];

    style.grace_slot = in_ticks(&style, MIN(slot, NMF_LONGEST_GRACE_SLOT));
    style.grace_gap = in_ticks(&style, options->grace_gap);
    style.scale_eighths = options->scale_eighths ? options->scale_eighths : NMF_FULL_SCALE_EIGHTHS;
    style.bumper = in_ticks(&style, options->has_bumper ? options->bumper : NMF_DEFAULT_BUMPER);
    style.gap = in_ticks(&style, options->gap);
    return style;
}

struct nmf_performance nmf_perform(const struct nmf_style *style, const struct nmf_record *record)
{
    const int64_t beat = record->reference * style->ticks_per_quantum;

    if (record->weight == 0)
        return (struct nmf_performance){beat, 0};
    if (record->weight < 0)
        return (struct nmf_performance){beat + record->weight * style->grace_slot,
                                        MAX(style->grace_slot - style->grace_gap, 1)};

    const int64_t written = record->weight * style->ticks_per_quantum;
    const int64_t scaled = (int64_t)ratio_round(
        ratio_of((int128)written * style->scale_eighths, NMF_FULL_SCALE_EIGHTHS));
    const int64_t length = MIN(MAX(scaled, style->bumper), written - style->gap);

    return (struct nmf_performance){beat, MAX(length, 1)};
}
