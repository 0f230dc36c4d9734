#include "repair/map_plan.h"

#include "check/tempo_checks.h"
#include "repair/map_edits.h"

static const struct {
    enum finding_code overridden;
    enum finding_code moved;
    enum finding_code stated;
} codes[MAP_KIND_COUNT] = {
    [MAP_TEMPO] = {FINDING_TEMPO_CONFLICT, FINDING_TEMPO_OUTSIDE_FIRST_TRACK, FINDING_NO_TEMPO},
    [MAP_SIGNATURE] = {FINDING_SIGNATURE_CONFLICT, FINDING_SIGNATURE_OUTSIDE_FIRST_TRACK,
                       FINDING_NO_SIGNATURE},
};

struct planner {
    const struct song *song;
    const struct time_map *time; /* the song's, with any edits that were asked for */
    const struct retiming *retiming;
    struct change_list *changes;
};

static bool state_default(const struct planner *planner, enum map_kind kind,
                          struct map_event_list *events)
{
    struct map_event event = {.offset = ADDED_EVENT_OFFSET, .signature = DEFAULT_SIGNATURE};
    const bool is_late = kind == MAP_TEMPO && tempo_comes_late(planner->song);

    if (kind == MAP_TEMPO)
        event.us_per_quarter = DEFAULT_US_PER_QUARTER;
    planner->changes->mended[is_late ? FINDING_LATE_TEMPO : codes[kind].stated]++;
    return ARRAY_PUSH(events, event);
}

static bool keep(const struct planner *planner, enum map_kind kind, struct map_event event,
                 struct map_event_list *events)
{
    struct change_list *changes = planner->changes;

    if (event.tick > planner->retiming->last_tick) {
        changes->extras[REPAIR_TRIMMED_MAP_EVENTS]++;
        return true;
    }
    if (event.offset != ADDED_EVENT_OFFSET && event.offset >= planner->song->tracks[0].end_offset)
        changes->mended[codes[kind].moved]++;
    event.tick = retime(planner->retiming, event.tick);
    if (events->count > 0 && ARRAY_LAST(events)->tick == event.tick) {
        changes->extras[REPAIR_CROWDED_MAP_EVENTS]++;
        events->count--;
    }
    return ARRAY_PUSH(events, event);
}

static bool agrees_with_winner(const struct time_map *time, enum map_kind kind,
                               const struct map_event *event)
{
    if (kind == MAP_TEMPO)
        return event->us_per_quarter == tempo_map_at(&time->tempo, event->tick)->us_per_quarter;
    return signature_same_meter(event->signature, meter_map_signature(&time->meter, event->tick));
}

static bool list_events(const struct planner *planner, enum map_kind kind,
                        struct map_event_list *events)
{
    const struct map_event_list *stored = &planner->time->stored[kind];

    if (planner->time->first_usable_tick[kind] != 0 && !state_default(planner, kind, events))
        return false;
    for (size_t i = 0; i < stored->count; i++) {
        const enum map_status status = time_map_status(planner->time, kind, i);

        if (status == MAP_OVERRIDDEN && agrees_with_winner(planner->time, kind, &stored->items[i]))
            planner->changes->extras[REPAIR_DUPLICATE_MAP_EVENTS]++;
        else if (status == MAP_OVERRIDDEN)
            planner->changes->mended[codes[kind].overridden]++;
        else if (status != MAP_INVALID && !keep(planner, kind, stored->items[i], events))
            return false;
    }
    return true;
}

static bool list_baked_tempo(const struct planner *planner, struct map_event_list *events)
{
    const struct map_event_list *stored = &planner->time->stored[MAP_TEMPO];
    const bool has_first = stored->count > 0 && stored->items[0].tick == 0;
    const struct map_event event = {
        .offset = has_first ? stored->items[0].offset : ADDED_EVENT_OFFSET,
        .us_per_quarter = planner->retiming->baked_tempo,
    };

    return ARRAY_PUSH(events, event);
}

/* When a tick of the new file was due in the old, in ticks times microseconds per quarter. */
static int128 time_due(const struct retiming *retiming, uint64_t new_tick)
{
    const struct ratio tick = tempo_map_tick_at_quarter(
        retiming->source, ratio_of(new_tick, retiming->ticks_per_quarter));

    return ratio_round(ratio_times(tempo_map_seconds(retiming->source, tick),
                                   (int128)MICROSECONDS_PER_SECOND * retiming->ticks_per_quarter));
}

/* A tempo change that is rounded to a tick shifts all that follows it, and many would add up. So
 * when the song has slipped by over half a tick, the tempo that got it there is adjusted. */
static void cancel_drift(const struct planner *planner, struct map_event_list *tempos)
{
    int128 elapsed = 0;

    for (size_t i = 0; i + 1 < tempos->count; i++) {
        struct map_event *tempo = &tempos->items[i];
        const int128 ticks = tempo[1].tick - tempo->tick;
        const int128 wanted = time_due(planner->retiming, tempo[1].tick) - elapsed;
        const int128 slip = ticks * tempo->us_per_quarter - wanted;
        const int128 exact = ratio_round(ratio_of(wanted, ticks));
        const uint32_t adjusted = (uint32_t)CLAMP(exact, 1, LONGEST_US_PER_QUARTER);

        if (2 * MAX(slip, -slip) > MAX(tempo->us_per_quarter, tempo[1].us_per_quarter) &&
            adjusted != tempo->us_per_quarter) {
            tempo->us_per_quarter = adjusted;
            planner->changes->extras[REPAIR_ADJUSTED_TEMPOS]++;
        }
        elapsed += ticks * tempo->us_per_quarter;
    }
}

static bool list_tempos(const struct planner *planner, struct map_event_list *events)
{
    if (planner->retiming->baked_tempo != 0)
        return list_baked_tempo(planner, events);
    if (!list_events(planner, MAP_TEMPO, events))
        return false;
    if (planner->retiming->ticks_per_quarter != 0)
        cancel_drift(planner, events);
    return true;
}

/* These are already in the ticks of the new file. */
static bool copy_events(const struct planner *planner, enum map_kind kind, struct map_plan *plan)
{
    const struct map_event_list *stored = &planner->time->stored[kind];
    const size_t count = ARRAY_COUNT_BEFORE(stored, MAX(retime(planner->retiming, UINT64_MAX), 1));

    for (size_t i = 0; i < count; i++) {
        if (!ARRAY_PUSH(&plan->events[kind], stored->items[i]))
            return false;
    }
    return true;
}

bool map_plan_make(struct map_plan *plan, const struct song *song, const struct time_map *time,
                   const struct retiming *retiming, struct change_list *changes)
{
    const struct planner planner = {song, time, retiming, changes};

    if (retiming->target)
        return copy_events(&planner, MAP_TEMPO, plan) && copy_events(&planner, MAP_SIGNATURE, plan);
    return list_tempos(&planner, &plan->events[MAP_TEMPO]) &&
           list_events(&planner, MAP_SIGNATURE, &plan->events[MAP_SIGNATURE]);
}

void map_plan_free(struct map_plan *plan)
{
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        ARRAY_FREE(&plan->events[kind]);
}
