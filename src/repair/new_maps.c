#include "repair/new_maps.h"

#include "check/tempo_checks.h"

static const struct {
    enum finding_code overridden;
    enum finding_code stated;
} codes[MAP_KIND_COUNT] = {
    [MAP_TEMPO] = {FINDING_TEMPO_CONFLICT, FINDING_NO_TEMPO},
    [MAP_SIGNATURE] = {FINDING_SIGNATURE_CONFLICT, FINDING_NO_SIGNATURE},
};

static bool build(struct new_maps *maps, struct division division)
{
    const struct time_map *model = &maps->work->song->time;
    struct time_map fresh = {0};

    memcpy(fresh.stored, maps->time.stored, sizeof fresh.stored);
    memset(maps->time.stored, 0, sizeof fresh.stored);
    time_map_free(&maps->time);
    maps->time = fresh;
    if (!time_map_build(&maps->time, division))
        return FAIL_NO_MEMORY(maps->work->failure);
    maps->time.samples_per_second = model->samples_per_second;
    maps->time.frame_rate = model->frame_rate;
    maps->time.timecode_offset = model->timecode_offset;
    return true;
}

bool new_maps_rebuild(struct new_maps *maps)
{
    return build(maps, maps->time.tempo.division);
}

bool new_maps_open(struct new_maps *maps, const struct workpiece *work)
{
    const struct time_map *time = &work->song->time;

    *maps = (struct new_maps){.work = work, .end_tick = work->song->end_tick};
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        for (size_t i = 0; i < time->stored[kind].count; i++) {
            if (!ARRAY_PUSH(&maps->time.stored[kind], time->stored[kind].items[i]))
                return FAIL_NO_MEMORY(work->failure);
        }
    }
    return build(maps, time->tempo.division);
}

void new_maps_close(struct new_maps *maps)
{
    retiming_free(&maps->retiming);
    time_map_free(&maps->time);
    ARRAY_FREE(&maps->settings);
}

struct song new_maps_song(const struct new_maps *maps)
{
    struct song song = *maps->work->song;

    song.time = maps->time;
    return song;
}

bool new_maps_replace(struct new_maps *maps, enum map_kind kind, struct map_event event,
                      uint64_t end_tick)
{
    struct map_event_list *events = &maps->time.stored[kind];
    const size_t first = ARRAY_COUNT_BEFORE(events, event.tick);
    const size_t end = ARRAY_COUNT_BEFORE(events, end_tick);

    if (!ARRAY_RESERVE(events, 1))
        return FAIL_NO_MEMORY(maps->work->failure);
    memmove(events->items + first + 1, events->items + end, (events->count - end) * sizeof event);
    events->count = events->count + 1 - (end - first);
    event.offset = ADDED_EVENT_OFFSET;
    events->items[first] = event;
    return true;
}

uint32_t new_maps_drop_after(struct new_maps *maps, enum map_kind kind, uint64_t tick)
{
    struct map_event_list *events = &maps->time.stored[kind];
    const size_t count = events->count;

    events->count = ARRAY_COUNT_BEFORE(events, tick + 1);
    return (uint32_t)(count - events->count);
}

static bool is_in_force(const struct time_map *time, enum map_kind kind,
                        const struct map_event *event)
{
    if (kind == MAP_TEMPO)
        return event->us_per_quarter == tempo_map_at(&time->tempo, event->tick)->us_per_quarter;
    return signature_same_meter(event->signature, meter_map_signature(&time->meter, event->tick));
}

static bool state_default(struct new_maps *maps, enum map_kind kind)
{
    struct map_event event = {.signature = DEFAULT_SIGNATURE};
    const bool is_late = kind == MAP_TEMPO && tempo_comes_late(maps->work->song);

    if (kind == MAP_TEMPO)
        event.us_per_quarter = DEFAULT_US_PER_QUARTER;
    maps->work->changes->mended[is_late ? FINDING_LATE_TEMPO : codes[kind].stated]++;
    return new_maps_replace(maps, kind, event, 0);
}

/* The maps themselves stay right, since only what has no effect is dropped or added. */
static bool tidy(struct new_maps *maps, enum map_kind kind)
{
    struct map_event_list *events = &maps->time.stored[kind];
    struct change_list *changes = maps->work->changes;
    size_t kept = 0;

    for (size_t i = 0; i < events->count; i++) {
        const enum map_status status = time_map_status(&maps->time, kind, i);

        if (status == MAP_OVERRIDDEN && is_in_force(&maps->time, kind, &events->items[i]))
            changes->extras[REPAIR_DUPLICATE_MAP_EVENTS]++;
        else if (status == MAP_OVERRIDDEN)
            changes->mended[codes[kind].overridden]++;
        else if (status != MAP_INVALID)
            events->items[kept++] = events->items[i];
    }
    events->count = kept;
    return (kept > 0 && events->items[0].tick == 0) || state_default(maps, kind);
}

bool new_maps_tidy(struct new_maps *maps)
{
    return tidy(maps, MAP_TEMPO) && tidy(maps, MAP_SIGNATURE);
}

static bool carry_events(struct new_maps *maps, enum map_kind kind, const struct move *move)
{
    struct map_event_list *events = &maps->time.stored[kind];
    size_t kept = 0;

    if (!tidy(maps, kind))
        return false;
    for (size_t i = 0; i < events->count; i++) {
        struct map_event event = events->items[i];

        event.tick = move_tick(move, event.tick);
        if (kept > 0 && events->items[kept - 1].tick == event.tick) {
            maps->work->changes->extras[REPAIR_CROWDED_MAP_EVENTS]++;
            kept--;
        }
        events->items[kept++] = event;
    }
    events->count = kept;
    return true;
}

void new_maps_find_lost(struct new_maps *maps)
{
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting *setting = &maps->settings.items[i];

        if (!setting->only_times_notes)
            setting->is_lost = !is_in_force(&maps->time, setting->kind, &setting->event);
    }
}

static void carry_places(struct new_maps *maps, const struct move *move)
{
    new_maps_find_lost(maps);
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting *setting = &maps->settings.items[i];

        setting->only_times_notes |=
            setting->kind == MAP_TEMPO && move->kind == MOVE_KEEPING_SECONDS;
        setting->event.tick = move_tick(move, setting->event.tick);
    }
    maps->end_tick = move_tick(move, maps->end_tick);
    maps->pickup_end_tick = move_tick(move, maps->pickup_end_tick);
}

bool new_maps_move(struct new_maps *maps, struct move *move,
                   struct map_event_list own_events[MAP_KIND_COUNT])
{
    if (!ARRAY_PUSH(&maps->retiming.moves, *move)) {
        move_free(move);
        return FAIL_NO_MEMORY(maps->work->failure);
    }
    carry_places(maps, move);
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        if (own_events && own_events[kind].count > 0) {
            ARRAY_FREE(&maps->time.stored[kind]);
            maps->time.stored[kind] = own_events[kind];
            own_events[kind] = (struct map_event_list){0};
            new_maps_drop_after(maps, kind, MAX(maps->end_tick, 1) - 1);
        } else if (!carry_events(maps, kind, move)) {
            return false;
        }
    }
    return build(maps, move->kind == MOVE_SPLICING ? maps->time.tempo.division : move->to.division);
}

/* When a new tick was due before the move, in ticks times microseconds per quarter. */
static int128 time_due(const struct move *move, uint64_t new_tick)
{
    const uint16_t division = move->to.division.ticks_per_quarter;
    const struct ratio tick = tempo_map_tick_at_quarter(&move->from, ratio_of(new_tick, division));

    return ratio_round(ratio_times(tempo_map_seconds(&move->from, tick),
                                   (int128)MICROSECONDS_PER_SECOND * division));
}

/* A tempo change that is rounded to a tick shifts all that follows it, and many would add up. So
 * when the song has slipped by over half a tick, the tempo that got it there is adjusted. */
bool new_maps_cancel_drift(struct new_maps *maps)
{
    struct map_event_list *tempos = &maps->time.stored[MAP_TEMPO];
    int128 elapsed = 0;

    for (size_t i = 0; i + 1 < tempos->count; i++) {
        struct map_event *tempo = &tempos->items[i];
        const int128 ticks = tempo[1].tick - tempo->tick;
        const int128 wanted = time_due(ARRAY_LAST(&maps->retiming.moves), tempo[1].tick) - elapsed;
        const int128 slip = ticks * tempo->us_per_quarter - wanted;
        const int128 exact = ratio_round(ratio_of(wanted, ticks));
        const uint32_t adjusted = (uint32_t)CLAMP(exact, 1, LONGEST_US_PER_QUARTER);

        if (2 * MAX(slip, -slip) > MAX(tempo->us_per_quarter, tempo[1].us_per_quarter) &&
            adjusted != tempo->us_per_quarter) {
            tempo->us_per_quarter = adjusted;
            maps->work->changes->extras[REPAIR_ADJUSTED_TEMPOS]++;
        }
        elapsed += ticks * tempo->us_per_quarter;
    }
    return new_maps_rebuild(maps);
}
