#include "diagnose/chance.h"

#include "base/estimate.h"

/* A reading is near what was seen if it misses that by less than this share of the error seen. */
#define NEAR_SHARE 0.75

/* Pairs are so many that a stretch with fewer of them is only a gap in the list of mistakes. */
enum {
    LEAST_NEAR_PAIRS = 10
};

/* In seconds or in bars; 0 if what was seen is right. */
static double error_of(const struct chances *chances, const struct observation *seen)
{
    const struct ratio miss = observation_miss(seen, chances->correct);

    return observation_allows(seen, miss) ? 0 : ratio_approximate(miss);
}

bool chances_have_two_errors(const struct chances *chances)
{
    const struct position *first = NULL;

    for (size_t i = 0; i < chances->observation_count; i++) {
        const struct observation *seen = &chances->observations[i];

        if (error_of(chances, seen) == 0)
            continue;
        if (first && position_compare(first, &seen->position) != 0)
            return true;
        first = &seen->position;
    }
    return false;
}

void chances_add(struct chances *chances, struct rendition *tried)
{
    struct near_misses *near = combination_is_fitted(&tried->combination) ? &chances->of_fitted
                               : combination_mistake_count(&tried->combination) > 1
                                   ? &chances->of_two_mistakes
                                   : &chances->of_one_mistake;
    double total_miss = 0;
    double finest = INFINITY;

    for (size_t i = 0; i < chances->observation_count; i++) {
        const struct observation *seen = &chances->observations[i];
        const struct ratio miss = observation_miss(seen, tried);

        if (!observation_allows(seen, miss) &&
            ratio_approximate(miss) > NEAR_SHARE * error_of(chances, seen))
            return;
        total_miss += ratio_approximate(miss);
        finest = fmin(finest, ratio_approximate(seen->within_seconds));
    }
    for (size_t i = 0; i < MIN(near->count, MOST_MISSES_KEPT); i++) {
        if (fabs(near->kept[i] - total_miss) <= finest)
            return;
    }
    if (near->count < MOST_MISSES_KEPT)
        near->kept[near->count] = total_miss;
    near->count++;
}

/* A place close to one before it, or to the start, can add little that is new. */
static double seconds_from_others(const struct chances *chances, const struct observation *seen)
{
    const double right = ratio_approximate(seen->position.seconds);
    double nearest = fmax(right, ratio_approximate(seen->seconds));

    for (const struct observation *other = chances->observations; other < seen; other++) {
        if (!other->is_of_bar)
            nearest = fmin(nearest, fabs(right - ratio_approximate(other->position.seconds)));
    }
    return nearest;
}

/* Both of these are 0 if all that they look at is right. */
static double chance_of_times(const struct chances *chances, const struct combination *combination,
                              bool has_free_number)
{
    const bool has_tail = combination_has_tail(combination);
    double largest_error = 0;
    double chance = 1;
    double least = 1;

    for (size_t i = 0; i < chances->observation_count; i++) {
        if (!chances->observations[i].is_of_bar)
            largest_error = fmax(largest_error, error_of(chances, &chances->observations[i]));
    }
    if (largest_error == 0)
        return 0;
    for (size_t i = 0; i < chances->observation_count; i++) {
        const struct observation *seen = &chances->observations[i];
        const bool is_with_tail = has_tail && seen->is_length;
        const double within = ratio_approximate(
            ratio_add(ratio_max(seen->within_seconds, ratio_of(1, MICROSECONDS_PER_SECOND)),
                      is_with_tail ? TAIL_SCATTER_SECONDS : ratio_whole(0)));
        const double reach = NEAR_SHARE * fmin(largest_error, seconds_from_others(chances, seen));

        if (seen->is_of_bar || within >= reach || (is_with_tail && has_free_number))
            continue;
        chance *= within / reach;
        least = fmin(least, within / reach);
    }
    return has_free_number && !has_tail ? chance / least : chance;
}

/* Any bar up to the one seen could have been shown, counted from the nearest place before it. */
static double chance_of_bars(const struct chances *chances)
{
    bool has_error = false;
    double chance = 1;

    for (size_t i = 0; i < chances->observation_count; i++) {
        const struct observation *seen = &chances->observations[i];
        double bars = fmax((double)seen->position.bar, (double)seen->bar);
        bool is_new = seen->is_of_bar;

        for (const struct observation *other = chances->observations; other < seen; other++) {
            if (!other->is_of_bar)
                continue;
            bars = fmin(bars, fabs((double)(seen->position.bar - other->position.bar)) + 1);
            is_new &= position_compare(&seen->position, &other->position) != 0;
        }
        has_error |= seen->is_of_bar && error_of(chances, seen) > 0;
        if (is_new)
            chance /= bars * (seen->beat > 0 ? seen->position.signature.numerator : 1);
    }
    return has_error ? chance : 0;
}

static size_t near_count_for(const struct chances *chances, const struct combination *combination)
{
    if (combination_is_fitted(combination))
        return combination->count > 1 ? MAX(chances->of_fitted.count, LEAST_NEAR_PAIRS) : 1;
    if (combination_mistake_count(combination) > 1)
        return MAX(chances->of_one_mistake.count + chances->of_two_mistakes.count,
                   LEAST_NEAR_PAIRS);
    return MAX(chances->of_one_mistake.count, 1);
}

double chance_of_fitting(const struct chances *chances, const struct combination *combination,
                         bool has_free_number)
{
    /* Good times are no evidence for a mistake in bars, nor the other way round. */
    const double chance =
        fmax(chance_of_times(chances, combination, has_free_number), chance_of_bars(chances));

    return chance > 0 ? (double)near_count_for(chances, combination) * chance : 1;
}
