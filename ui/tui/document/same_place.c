#include "tui/document/same_place.h"

#include "timeline/cursor.h"

/* The starts of two notes that follow each other. Before the first lies tick 0. */
struct neighbours {
    uint32_t passed; /* the notes up to and with the earlier one */
    uint64_t earlier_tick;
    uint64_t later_tick; /* UINT64_MAX after the last note */
};

/* Passes notes up to and with a tick, but no more than so many. */
static bool find_neighbours(const struct song *song, uint64_t tick, uint32_t most,
                            struct neighbours *found)
{
    struct cursor cursor;
    struct event event;

    *found = (struct neighbours){.later_tick = UINT64_MAX};
    if (!cursor_open(&cursor, song))
        return false;
    while (found->later_tick == UINT64_MAX && cursor_next(&cursor, &event)) {
        if (!event_starts_note(&event))
            continue;
        if (event.tick > tick || found->passed == most) {
            found->later_tick = event.tick;
        } else {
            found->earlier_tick = event.tick;
            found->passed++;
        }
    }
    cursor_close(&cursor);
    return true;
}

static struct position same_tick(struct versions versions, const struct position *position)
{
    if (versions.to->layout.division == versions.from->layout.division)
        return position_at_exact_tick(&versions.to->time, position->tick);
    return position_at_quarter(&versions.to->time, position->quarter);
}

static struct ratio quarter_of(const struct song *song, uint64_t tick)
{
    return position_at_tick(&song->time, tick).quarter;
}

struct position same_place(struct versions versions, const struct position *position)
{
    struct neighbours old;
    struct neighbours new;

    if (!versions.is_repair || position->tick.numerator == 0 ||
        versions.from->note_count != versions.to->note_count ||
        !find_neighbours(versions.from, tick_key(ratio_floor(position->tick)), UINT32_MAX, &old) ||
        !find_neighbours(versions.to, UINT64_MAX, old.passed, &new))
        return same_tick(versions, position);

    const struct ratio old_start = quarter_of(versions.from, old.earlier_tick);
    const struct ratio new_start = quarter_of(versions.to, new.earlier_tick);
    struct ratio distance = ratio_subtract(position->quarter, old_start);

    if (old.later_tick != UINT64_MAX && new.later_tick != UINT64_MAX)
        distance = ratio_multiply(
            ratio_reduce(ratio_divide(
                distance, ratio_subtract(quarter_of(versions.from, old.later_tick), old_start))),
            ratio_reduce(ratio_subtract(quarter_of(versions.to, new.later_tick), new_start)));

    const struct position place =
        position_at_quarter(&versions.to->time, ratio_reduce(ratio_add(new_start, distance)));

    return ratio_compare(place.quarter, position->quarter) == 0
               ? place
               : position_at_tick(&versions.to->time, tick_key(ratio_round(place.tick)));
}
