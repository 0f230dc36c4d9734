#include "repair/plan.h"

#include "base/number.h"
#include "check/tempo_checks.h"
#include "repair/map_edits.h"
#include "repair/regrid.h"
#include "repair/trims.h"

struct planner {
    struct new_maps *maps;
    struct edit_list edits;       /* those that have yet to act on the maps */
    bool has_new[MAP_KIND_COUNT]; /* from new beats */
    size_t baked_count;           /* of the tempo events that one replaces; 0 if none does */
    bool baking_rounds;
};

/* Cures lead the list. Their places are ticks of the input, and a tempo that they put right changes
 * the time of the notes. So they act before any beats are found. */
static bool cure_maps(struct planner *planner)
{
    struct edit_list cures = {.items = planner->edits.items};
    const uint64_t end_tick = planner->maps->end_tick;

    if (!edits_move_beats(&planner->edits))
        return true;
    while (cures.count < planner->edits.count && cures.items[cures.count].is_cure)
        cures.count++;
    planner->edits.items += cures.count;
    planner->edits.count -= cures.count;
    return map_edits_set_meter(planner->maps, &cures, end_tick) &&
           map_edits_set_tempos(planner->maps, &cures, end_tick, 0);
}

static bool move_beats(struct planner *planner)
{
    struct beat_maps beats = {0};
    const bool is_done = !edits_move_beats(planner->maps->work->edits) ||
                         (regrid_plan(&beats, planner->maps) &&
                          beat_maps_apply(&beats, planner->maps, planner->has_new));

    beat_maps_free(&beats);
    return is_done;
}

/* The meter comes first, since bars are counted and cut by it. */
static bool set_maps_and_cut(struct planner *planner, const struct silences *silences)
{
    struct new_maps *maps = planner->maps;
    const uint64_t last_tick = retime(&maps->retiming, silences->last_tick);
    struct move cuts = {.kind = MOVE_SPLICING};
    bool is_done = map_edits_set_meter(maps, &planner->edits, last_tick) &&
                   trims_cut_bars(&cuts, maps, silences);
    const uint64_t start_tick =
        cuts.splices.count > 0 && cuts.splices.items->tick == 0 ? cuts.splices.items->end_tick : 0;

    is_done = is_done && map_edits_start_meter_at(maps, start_tick) &&
              map_edits_set_tempos(maps, &planner->edits, last_tick, start_tick) &&
              trims_cut_ending(&cuts, maps, last_tick);
    if (is_done && cuts.splices.count > 0)
        return new_maps_move(maps, &cuts, NULL);
    move_free(&cuts);
    return is_done;
}

/* The tempo that the music starts in: one before it may only hurry through a setup bar. */
static struct map_event tempo_to_bake(struct planner *planner)
{
    const struct new_maps *maps = planner->maps;
    const struct song *song = maps->work->song;
    const struct map_event_list *tempos = &maps->time.stored[MAP_TEMPO];
    const bool has_first = tempos->count > 0 && tempos->items[0].tick == 0;
    const uint64_t tick = retime(&maps->retiming, song->first_note_tick);
    const struct map_event event = {
        .offset = has_first ? tempos->items[0].offset : ADDED_EVENT_OFFSET,
        .us_per_quarter = tempo_map_at(&maps->time.tempo, tick)->us_per_quarter,
    };

    planner->baked_count = tempos->count;
    planner->baking_rounds = maps->time.tempo.changes.count > 1;
    return event;
}

static bool is_baked(const struct time_map *time)
{
    const struct map_event_list *tempos = &time->stored[MAP_TEMPO];

    return tempos->count == 0 || ARRAY_LAST(tempos)->tick == 0;
}

static bool rescale(struct planner *planner)
{
    struct new_maps *maps = planner->maps;
    const struct edit *division = edit_list_find(maps->work->edits, EDIT_DIVISION);
    const bool bakes = edit_list_find(maps->work->edits, EDIT_BAKE_TEMPO) && !is_baked(&maps->time);
    struct map_event_list events[MAP_KIND_COUNT] = {{0}};
    struct tempo_map target;
    struct move move = {0};

    if (!bakes && (!division || division->number == maps->time.tempo.division.ticks_per_quarter))
        return true;

    bool is_done =
        tempo_map_init(&target, division ? division_from_header((uint16_t)division->number)
                                         : maps->time.tempo.division);

    if (is_done && bakes)
        is_done = ARRAY_PUSH(&events[MAP_TEMPO], tempo_to_bake(planner)) &&
                  tempo_map_set(&target, 0, events[MAP_TEMPO].items->us_per_quarter);
    if (is_done && move_between(&move, bakes ? MOVE_KEEPING_SECONDS : MOVE_KEEPING_QUARTERS,
                                &maps->time.tempo, &target)) {
        is_done = new_maps_move(maps, &move, events);
    } else {
        move_free(&move);
        is_done = FAIL_NO_MEMORY(maps->work->failure);
    }
    tempo_map_free(&target);
    ARRAY_FREE(&events[MAP_TEMPO]);
    return is_done;
}

static void count_moved_events(const struct new_maps *maps)
{
    static const enum finding_code codes[MAP_KIND_COUNT] = {
        [MAP_TEMPO] = FINDING_TEMPO_OUTSIDE_FIRST_TRACK,
        [MAP_SIGNATURE] = FINDING_SIGNATURE_OUTSIDE_FIRST_TRACK,
    };

    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        for (size_t i = 0; i < maps->time.stored[kind].count; i++) {
            const uint32_t offset = maps->time.stored[kind].items[i].offset;

            maps->work->changes->mended[codes[kind]] +=
                offset != ADDED_EVENT_OFFSET && offset >= maps->work->song->tracks[0].end_offset;
        }
    }
}

static bool settle(struct new_maps *maps)
{
    const struct retiming *retiming = &maps->retiming;

    if (!map_edits_renew_pickup(maps) || !new_maps_tidy(maps))
        return false;
    count_moved_events(maps);

    /* Before any tempo is adjusted, since that would hide which were set. */
    new_maps_find_lost(maps);
    return retiming->moves.count == 0 ||
           ARRAY_LAST(&retiming->moves)->kind != MOVE_KEEPING_QUARTERS ||
           new_maps_cancel_drift(maps);
}

static void list_baking(const struct planner *planner)
{
    const struct tempo_map *map = &planner->maps->time.tempo;
    const uint32_t us_per_quarter = map->changes.items->us_per_quarter;
    struct text *out = &planner->maps->work->changes->lines;

    text_format(out, "replace %zu tempo event%s by one of ", planner->baked_count,
                PLURAL(planner->baked_count));
    tempo_add(out, us_per_quarter);
    if (planner->baking_rounds && !map->division.is_smpte) {
        text_add(out, ", rounding each event by at most ");
        number_add_trimmed(
            out, ratio_of(us_per_quarter, (int128)2000 * map->division.ticks_per_quarter), 3);
        text_add(out, " ms");
    }
    workpiece_end_line(planner->maps->work);
}

bool plan_edits(struct new_maps *maps)
{
    struct planner planner = {.maps = maps, .edits = *maps->work->edits};
    struct silences silences = {0};
    const bool is_planned = cure_maps(&planner) && silences_find(&silences, maps) &&
                            move_beats(&planner) && set_maps_and_cut(&planner, &silences) &&
                            rescale(&planner) && settle(maps);

    ARRAY_FREE(&silences.spans);
    if (!is_planned)
        return false;
    beat_maps_list(maps, planner.has_new);
    map_edits_list(maps);
    if (planner.baked_count > 0)
        list_baking(&planner);
    return true;
}
