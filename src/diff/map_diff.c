#include "diff/map_diff.h"

static bool has_change(const struct song *song, size_t passed)
{
    return passed < time_map_change_count(&song->time);
}

/* The song's next change; or its last, if it has no more. */
static struct position next_change(const struct song *song, size_t passed)
{
    return position_at_tick(&song->time,
                            time_map_change_tick(&song->time, passed - !has_change(song, passed)));
}

static bool tempo_has_moved(const struct map_difference *now, const struct map_difference *last)
{
    return now->a.us_per_quarter != last->a.us_per_quarter ||
           now->b.us_per_quarter != last->b.us_per_quarter;
}

static bool meter_has_moved(const struct map_difference *now, const struct map_difference *last)
{
    return !signature_same_meter(now->a.signature, last->a.signature) ||
           !signature_same_meter(now->b.signature, last->b.signature);
}

static struct map_difference pass_change(struct map_diff *diff)
{
    struct map_difference now = {.a = next_change(diff->a, diff->a_passed),
                                 .b = next_change(diff->b, diff->b_passed)};
    int order = has_change(diff->a, diff->a_passed) ? -1 : 1;

    if (has_change(diff->a, diff->a_passed) && has_change(diff->b, diff->b_passed))
        order = ratio_compare(now.a.quarter, now.b.quarter);
    if (order < 0)
        now.b = position_at_quarter(&diff->b->time, now.a.quarter);
    if (order > 0)
        now.a = position_at_quarter(&diff->a->time, now.b.quarter);
    diff->a_passed += order <= 0;
    diff->b_passed += order >= 0;
    now.is_in_tempo =
        now.a.us_per_quarter != now.b.us_per_quarter && tempo_has_moved(&now, &diff->last);
    now.is_in_meter = !signature_same_meter(now.a.signature, now.b.signature) &&
                      meter_has_moved(&now, &diff->last);
    return now;
}

bool map_diff_next(struct map_diff *diff, struct map_difference *difference)
{
    while (has_change(diff->a, diff->a_passed) || has_change(diff->b, diff->b_passed)) {
        diff->last = pass_change(diff);
        if (diff->last.is_in_tempo || diff->last.is_in_meter) {
            *difference = diff->last;
            return true;
        }
    }
    return false;
}

struct map_counts map_diff_count(const struct song *a, const struct song *b)
{
    struct map_diff diff = {.a = a, .b = b};
    struct map_difference difference;
    struct map_counts counts = {0};

    while (map_diff_next(&diff, &difference)) {
        counts.in_tempo += difference.is_in_tempo;
        counts.in_meter += difference.is_in_meter;
        counts.in_either++;
    }
    return counts;
}
