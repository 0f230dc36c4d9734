#include "import/ratioscore/tempo_steps.h"

#include "time/signature.h"

enum {
    US_PER_MINUTE = 60 * MICROSECONDS_PER_SECOND,
    DEFAULT_US_PER_BEAT = MICROSECONDS_PER_SECOND
};

/* Origins are numbered in the order of the score, and of two tempos at one beat the later holds. */
static int compare_steps(const void *left, const void *right)
{
    const struct tempo_step *a = left;
    const struct tempo_step *b = right;
    const int order = ratio_compare(a->beat, b->beat);

    return order != 0 ? order : ORDER_OF(a->origin + 1, b->origin + 1);
}

struct ratio tempo_step_us_at(const struct tempo_step *step, struct ratio beat)
{
    return ratio_add(step->us, ratio_multiply(ratio_subtract(beat, step->beat), step->us_per_beat));
}

bool tempo_steps_build(struct tempo_steps *steps, const struct notation *notation)
{
    const struct ratio zero = ratio_whole(0);
    size_t kept = 0;

    if (!ARRAY_RESERVE(steps, notation->tempos.count + 1))
        return false;
    steps->items[steps->count++] =
        (struct tempo_step){zero, zero, ratio_whole(DEFAULT_US_PER_BEAT), NO_ORIGIN};
    for (size_t i = 0; i < notation->tempos.count; i++) {
        const struct tempo_mark *tempo = &notation->tempos.items[i];
        const struct ratio us = ratio_divide(ratio_whole(US_PER_MINUTE), tempo->beats_per_minute);

        steps->items[steps->count++] =
            (struct tempo_step){notation->moments.items[tempo->moment].beat, zero,
                                ratio_bound_denominator(us), tempo->origin};
    }
    ARRAY_SORT(steps, compare_steps);
    for (size_t i = 1; i < steps->count; i++) {
        struct tempo_step next = steps->items[i];

        next.us = ratio_bound_denominator(tempo_step_us_at(&steps->items[kept], next.beat));
        kept += ratio_compare(next.beat, steps->items[kept].beat) != 0;
        steps->items[kept] = next;
    }
    steps->count = kept + 1;
    return true;
}

struct step_search {
    const struct tempo_step *steps;
    struct ratio value;
    bool is_in_us;
};

static bool next_step_has_begun(const void *context, size_t index)
{
    const struct step_search *search = context;
    const struct tempo_step *next = &search->steps[index + 1];

    return ratio_compare(search->is_in_us ? next->us : next->beat, search->value) <= 0;
}

static const struct tempo_step *step_at(const struct tempo_steps *steps, struct ratio value,
                                        bool is_in_us)
{
    return &steps->items[bisect(steps->count - 1, next_step_has_begun,
                                &(struct step_search){steps->items, value, is_in_us})];
}

struct ratio tempo_steps_us_at(const struct tempo_steps *steps, struct ratio beat)
{
    return tempo_step_us_at(step_at(steps, beat, false), beat);
}

struct ratio tempo_steps_beat_at(const struct tempo_steps *steps, struct ratio us)
{
    const struct tempo_step *step = step_at(steps, us, true);

    return ratio_bound_denominator(
        ratio_add(step->beat, ratio_divide(ratio_subtract(us, step->us), step->us_per_beat)));
}
