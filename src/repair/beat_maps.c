#include "repair/beat_maps.h"

#include "base/estimate.h"
#include "check/tempo_checks.h"

enum {
    LONGEST_TICK_US = 1600, /* so that rounding moves nothing by a millisecond */
    USUAL_DIVISION = 480,
    MOST_LISTED = 6
};

/* A gap of at least this many beats can be stretched to a whole one without an odd tempo. */
#define LEAST_STRETCH 0.6

/* A beat this near to where the tempo before it leads needs no tempo of its own. */
#define NEAR_SECONDS 0.0004
#define NEAR_QUARTERS 1e-6

void beat_maps_pin(struct beat_maps *maps, struct pin pin)
{
    struct pin *last = maps->pins.count > 0 ? ARRAY_LAST(&maps->pins) : NULL;

    if (!last || (pin.quarter > last->quarter + NEAR_QUARTERS && pin.seconds > last->seconds))
        maps->is_out_of_memory |= !ARRAY_PUSH(&maps->pins, pin);
    else if (fabs(pin.seconds - last->seconds) < NEAR_SECONDS)
        last->qpm_after = pin.qpm_after;
}

void beat_maps_set_signature(struct beat_maps *maps, double quarter, struct signature signature)
{
    while (maps->lines.count > 0 && ARRAY_LAST(&maps->lines)->quarter > quarter - NEAR_QUARTERS)
        maps->lines.count--;
    if (maps->lines.count == 0 ||
        !signature_same_meter(ARRAY_LAST(&maps->lines)->signature, signature))
        maps->is_out_of_memory |= !ARRAY_PUSH(&maps->lines, (struct bar_line){quarter, signature});
}

static double bar_quarters(struct signature signature)
{
    return ratio_approximate(signature_bar_quarters(signature));
}

void beat_maps_put_bar_line(struct beat_maps *maps, double quarter, struct signature signature)
{
    const struct bar_line last =
        maps->lines.count > 0 ? *ARRAY_LAST(&maps->lines) : (struct bar_line){0, signature};
    const double left_over =
        fmod(quarter - last.quarter + NEAR_QUARTERS, bar_quarters(last.signature)) - NEAR_QUARTERS;
    const double start = maps->lines.count > 0 ? quarter - left_over : 0;

    if (left_over > 0.1)
        beat_maps_set_signature(
            maps, start, signature_of_sixteenths((unsigned)lround(4 * left_over), signature));
    beat_maps_set_signature(maps, start + left_over, signature);
}

double beat_maps_enter(struct beat_maps *maps, struct entrance entrance)
{
    if (maps->pins.count == 0)
        beat_maps_pin(maps, (struct pin){0, 0, 0});
    if (maps->is_out_of_memory)
        return 0;

    const struct pin last = *ARRAY_LAST(&maps->pins);
    const double gap = (entrance.seconds - last.seconds) * entrance.qpm / 60;
    const bool is_whole = fabs(remainder(gap, 0.25)) * 60 / entrance.qpm < NEAR_SECONDS;
    const double step = is_whole || gap < LEAST_STRETCH ? 0.25 : 1;
    const double quarter =
        last.quarter + (gap < LEAST_STRETCH * step ? 0 : round(gap / step) * step);

    ARRAY_LAST(&maps->pins)->qpm_after = 0;
    beat_maps_pin(maps, (struct pin){quarter, entrance.seconds, 0});
    beat_maps_put_bar_line(maps, quarter + entrance.quarters_to_bar_line, entrance.signature);
    return quarter;
}

static double us_between(const struct pin *pin)
{
    return (pin[1].seconds - pin->seconds) * MICROSECONDS_PER_SECOND /
           (pin[1].quarter - pin->quarter);
}

/* Whether each pin has the time that it has in the song, a whole tick there. */
static bool moves_nothing(const struct beat_maps *maps, const struct song *song)
{
    const struct tempo_map *old = &song->time.tempo;
    const double division = old->division.ticks_per_quarter;

    for (size_t i = 0; i < maps->pins.count && division > 0; i++) {
        const struct pin *pin = &maps->pins.items[i];

        if (fabs(ratio_approximate(song_seconds(song, (uint64_t)round(pin->quarter * division))) -
                 pin->seconds) > 1e-6)
            return false;
    }
    for (size_t i = 0; i < maps->lines.count; i++) {
        if (fabs(remainder(maps->lines.items[i].quarter * division, 1)) > 1e-3)
            return false;
    }
    return division > 0;
}

static uint16_t choose_division(const struct beat_maps *maps, const struct song *song)
{
    const uint32_t old = song->time.tempo.division.ticks_per_quarter;
    uint32_t division = old != 0 && old % CLOCKS_PER_QUARTER == 0 ? old : USUAL_DIVISION;
    double slowest_us = 0;

    if (moves_nothing(maps, song))
        return (uint16_t)old;
    for (const struct pin *pin = maps->pins.items; pin < ARRAY_LAST(&maps->pins); pin++)
        slowest_us = fmax(slowest_us, us_between(pin));
    while (slowest_us / division > LONGEST_TICK_US && 2 * division <= SMF_HIGHEST_DIVISION)
        division *= 2;
    return (uint16_t)division;
}

/* Each tempo makes up for the rounding of those before it. */
static bool store_tempos(struct map_event_list *events, const struct beat_maps *maps,
                         double division)
{
    double elapsed_seconds = 0;

    for (const struct pin *pin = maps->pins.items; pin <= ARRAY_LAST(&maps->pins); pin++) {
        const bool is_last = pin == ARRAY_LAST(&maps->pins);
        const double tick = round(pin->quarter * division);
        const double quarters = is_last ? 0 : (round(pin[1].quarter * division) - tick) / division;
        const double before_us =
            events->count > 0 ? ARRAY_LAST(events)->us_per_quarter : DEFAULT_US_PER_QUARTER;
        double us =
            pin->qpm_after > 0 ? round(MICROSECONDS_PER_MINUTE / pin->qpm_after) : before_us;

        if (!is_last && quarters == 0)
            continue;
        if (!is_last && pin->qpm_after == 0 && pin[1].qpm_after > 0)
            us = round(MICROSECONDS_PER_MINUTE / pin[1].qpm_after);
        if (!is_last && fabs(elapsed_seconds + quarters * us / MICROSECONDS_PER_SECOND -
                             pin[1].seconds) > NEAR_SECONDS)
            us = round((pin[1].seconds - elapsed_seconds) * MICROSECONDS_PER_SECOND / quarters);
        us = CLAMP(us, 1, LONGEST_US_PER_QUARTER);
        elapsed_seconds += quarters * us / MICROSECONDS_PER_SECOND;
        if ((events->count == 0 || us != before_us) &&
            !ARRAY_PUSH(events, (struct map_event){(uint64_t)tick, ADDED_EVENT_OFFSET,
                                                   .us_per_quarter = (uint32_t)us}))
            return false;
    }
    return true;
}

static void list_events(struct text *out, const struct time_map *time, enum map_kind kind)
{
    const struct map_event_list *events = &time->stored[kind];

    if (events->count > MOST_LISTED) {
        text_format(out, "%zu %s\n", events->count, kind == MAP_TEMPO ? "tempos" : "signatures");
        return;
    }
    for (size_t i = 0; i < events->count; i++) {
        const struct position position = position_at_tick(time, events->items[i].tick);

        if (kind == MAP_TEMPO)
            tempo_add(out, events->items[i].us_per_quarter);
        else
            signature_add(out, events->items[i].signature);
        if (i > 0) {
            text_add(out, " from bar ");
            position_add_briefly(out, &position);
        }
        text_add(out, i + 1 < events->count ? ", then " : "\n");
    }
}

static bool is_same_map(const struct time_map *a, const struct time_map *b, enum map_kind kind)
{
    const size_t count = kind == MAP_TEMPO ? a->tempo.changes.count : a->meter.changes.count;
    bool is_same = count == (kind == MAP_TEMPO ? b->tempo.changes.count : b->meter.changes.count);

    for (size_t i = 0; i < count && is_same; i++) {
        is_same = kind == MAP_TEMPO
                      ? a->tempo.changes.items[i].tick == b->tempo.changes.items[i].tick &&
                            a->tempo.changes.items[i].us_per_quarter ==
                                b->tempo.changes.items[i].us_per_quarter
                      : a->meter.changes.items[i].tick == b->meter.changes.items[i].tick &&
                            signature_same_meter(a->meter.changes.items[i].signature,
                                                 b->meter.changes.items[i].signature);
    }
    return is_same;
}

/* What is said of the seconds would not hold for a map that was edited afterwards. */
static bool tempos_were_set(const struct new_maps *maps)
{
    for (size_t i = 0; i < maps->settings.count; i++) {
        if (maps->settings.items[i].kind == MAP_TEMPO && !maps->settings.items[i].edit->is_cure)
            return true;
    }
    return false;
}

void beat_maps_list(const struct new_maps *maps, const bool is_changed[MAP_KIND_COUNT])
{
    struct text *out = &maps->work->changes->lines;

    if (is_changed[MAP_TEMPO] && tempos_were_set(maps)) {
        text_add(out, "move the beats to the notes, before any tempo is set\n");
    } else if (is_changed[MAP_TEMPO]) {
        text_add(out, "keep each event's time in seconds under a new tempo map: ");
        list_events(out, &maps->time, MAP_TEMPO);
    }
    if (is_changed[MAP_SIGNATURE]) {
        text_add(out, "set the meter to ");
        list_events(out, &maps->time, MAP_SIGNATURE);
    }
}

static bool keep_tempos(struct map_event_list *events, const struct tempo_map *map)
{
    bool has_room = true;

    for (size_t i = 0; i < map->changes.count && has_room; i++)
        has_room = ARRAY_PUSH(
            events, (struct map_event){map->changes.items[i].tick, ADDED_EVENT_OFFSET,
                                       .us_per_quarter = map->changes.items[i].us_per_quarter});
    return has_room;
}

static bool build(struct time_map *time, const struct beat_maps *beats, const struct song *song)
{
    const struct tempo_map *old = &song->time.tempo;
    const bool has_pins = beats->pins.count > 0;
    const uint16_t division = has_pins ? choose_division(beats, song) : song->layout.division;
    bool is_built = has_pins ? store_tempos(&time->stored[MAP_TEMPO], beats, division)
                             : keep_tempos(&time->stored[MAP_TEMPO], old);

    for (size_t i = 0; i < beats->lines.count && is_built; i++) {
        const struct bar_line *line = &beats->lines.items[i];
        const double tick =
            has_pins ? line->quarter * division
                     : ratio_approximate(tempo_map_tick_at_quarter(old, ratio_near(line->quarter)));

        is_built = ARRAY_PUSH(&time->stored[MAP_SIGNATURE],
                              (struct map_event){(uint64_t)round(tick), ADDED_EVENT_OFFSET,
                                                 .signature = line->signature});
    }
    return is_built && time_map_build(time, division_from_header(division));
}

/* If no tick moves, a map that is right keeps its own events. */
static bool move_onto(struct new_maps *maps, struct time_map *time, bool is_changed[MAP_KIND_COUNT])
{
    struct move move = {.kind = MOVE_SPLICING};

    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        is_changed[kind] = !is_same_map(time, &maps->time, kind);
    if (!is_changed[MAP_TEMPO] &&
        time->tempo.division.ticks_per_quarter == maps->time.tempo.division.ticks_per_quarter) {
        time->stored[MAP_TEMPO].count = 0;
        if (!is_changed[MAP_SIGNATURE])
            return true;
    } else if (!move_between(&move, MOVE_KEEPING_SECONDS, &maps->time.tempo, &time->tempo)) {
        move_free(&move);
        return FAIL_NO_MEMORY(maps->work->failure);
    }
    maps->pickup = NULL;
    maps->pickup_end_tick = 0;
    return new_maps_move(maps, &move, time->stored);
}

bool beat_maps_apply(const struct beat_maps *beats, struct new_maps *maps,
                     bool is_changed[MAP_KIND_COUNT])
{
    const struct song song = new_maps_song(maps);
    struct time_map time = {0};

    if (beats->lines.count == 0 && !beats->is_out_of_memory)
        return true;

    const bool is_applied = !beats->is_out_of_memory && build(&time, beats, &song)
                                ? move_onto(maps, &time, is_changed)
                                : FAIL_NO_MEMORY(maps->work->failure);

    if (is_changed[MAP_TEMPO] && beats->quarters_per_tap != 0 && beats->quarters_per_tap != 1)
        text_format(&maps->work->changes->lines,
                    "take each given beat for %g quarter notes, to suit the file's signature\n",
                    beats->quarters_per_tap);
    time_map_free(&time);
    return is_applied;
}

void beat_maps_free(struct beat_maps *maps)
{
    ARRAY_FREE(&maps->pins);
    ARRAY_FREE(&maps->lines);
}
