#include "repair/map_edits.h"

#include "base/number.h"
#include "check/meter_checks.h"
#include "check/tempo_checks.h"
#include "time/grid.h"

bool edits_change_maps(const struct edit_list *edits)
{
    return edit_list_find(edits, EDIT_SIGNATURE) || edit_list_find(edits, EDIT_PICKUP) ||
           edit_list_find(edits, EDIT_TEMPO);
}

static void add_name(struct text *out, const struct edit *edit)
{
    struct text value = TEXT_ON_STACK(100);

    edit_add_value(&value, edit);
    text_format(out, "%s '%s'",
                edit->kind == EDIT_TEMPO    ? "tempo"
                : edit->kind == EDIT_PICKUP ? "pickup"
                                            : "signature",
                text_string(&value));
}

static bool refuse(const struct new_maps *maps, const struct edit *edit, const char *reason)
{
    struct text name = TEXT_ON_STACK(128);

    add_name(&name, edit);
    return FAIL(maps->work->failure, "%s: %.300s", text_string(&name), reason);
}

static bool find_tick(const struct new_maps *maps, const struct edit *edit, uint64_t last_tick,
                      uint64_t *tick)
{
    struct position position;
    struct failure reason;

    if (!place_locate(&edit->place, &maps->time, last_tick, &position, &reason))
        return refuse(maps, edit, reason.message);
    *tick = tick_key(ratio_round(position.tick));
    return *tick <= maps->end_tick || refuse(maps, edit, "that is after the end of the song");
}

static bool remember(struct new_maps *maps, struct setting setting)
{
    return ARRAY_PUSH(&maps->settings, setting) || FAIL_NO_MEMORY(maps->work->failure);
}

static bool put_signature(struct new_maps *maps, struct setting *setting, uint64_t tick)
{
    setting->event.tick = tick;
    setting->replaced.signature = meter_map_signature(&maps->time.meter, tick);
    return new_maps_replace(maps, MAP_SIGNATURE, setting->event, tick + 1) &&
           new_maps_rebuild(maps);
}

/* Those for the start, and cures, are set before a pickup. The others count their bars with it. */
static bool set_signatures(struct new_maps *maps, const struct edit_list *edits, uint64_t last_tick,
                           bool is_before_pickup)
{
    for (size_t i = 0; i < edits->count; i++) {
        const struct edit *edit = &edits->items[i];
        struct setting setting = {edit, MAP_SIGNATURE, .event.signature = edit->signature};
        const bool is_for_start = place_is_start(&edit->place);
        uint64_t tick = maps->pickup_end_tick;

        if (edit->kind != EDIT_SIGNATURE || is_before_pickup != (is_for_start || edit->is_cure))
            continue;
        if (!(is_for_start || find_tick(maps, edit, last_tick, &tick)) ||
            !put_signature(maps, &setting, tick == 0 ? maps->pickup_end_tick : tick) ||
            !remember(maps, setting))
            return false;
    }
    return true;
}

static struct ratio quarter_at(const struct new_maps *maps, uint64_t tick)
{
    return tempo_map_quarter(&maps->time.tempo, ratio_whole(tick));
}

static void shift_event(const struct new_maps *maps, struct map_event *event, struct ratio quarters)
{
    event->tick = tick_key(ratio_round(tempo_map_tick_at_quarter(
        &maps->time.tempo, ratio_add(quarter_at(maps, event->tick), quarters))));
}

/* A new pickup moves the bar lines. Signatures that lay on them go along; any that did not were
 * placed by someone who knew of the pickup. */
static void move_later_signatures(struct new_maps *maps, struct signature meter)
{
    struct map_event_list *events = &maps->time.stored[MAP_SIGNATURE];
    const struct ratio old_line = quarter_at(maps, maps->pickup_end_tick);
    const struct ratio quarters =
        ratio_subtract(signature_bar_quarters(maps->pickup->signature), old_line);
    const size_t first = ARRAY_COUNT_BEFORE(events, maps->pickup_end_tick + 1);

    if (first == events->count || quarters.numerator == 0 ||
        !ratio_is_whole(
            ratio_divide(ratio_subtract(quarter_at(maps, events->items[first].tick), old_line),
                         signature_bar_quarters(meter))))
        return;
    for (size_t i = first; i < events->count; i++)
        shift_event(maps, &events->items[i], quarters);
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting *setting = &maps->settings.items[i];

        if (setting->kind == MAP_SIGNATURE && setting->event.tick > maps->pickup_end_tick)
            shift_event(maps, &setting->event, quarters);
    }
    maps->work->changes->extras[REPAIR_TRIMMED_MAP_EVENTS] +=
        new_maps_drop_after(maps, MAP_SIGNATURE, maps->end_tick);
    maps->work->changes->extras[REPAIR_MOVED_SIGNATURES] += (uint32_t)(events->count - first);
}

/* The meter that starts at the end of the old pickup, or of none, starts after the new one. */
static bool put_pickup(struct new_maps *maps, uint64_t last_tick)
{
    const struct edit *edit = maps->pickup;
    const uint64_t old_tick = maps->pickup_end_tick;
    const struct ratio quarters = signature_bar_quarters(edit->signature);
    const struct ratio ticks = tempo_map_tick_at_quarter(&maps->time.tempo, quarters);
    const struct map_event upbeat = {.signature = edit->signature};
    const struct map_event meter = {.tick = tick_key(ratio_floor(ticks)),
                                    .signature = meter_map_signature(&maps->time.meter, old_tick)};

    if (ratio_compare(quarters, signature_bar_quarters(meter.signature)) >= 0)
        return refuse(maps, edit, "an upbeat must be shorter than a bar");
    if (!ratio_is_whole(ticks))
        return refuse(maps, edit, "that is not a whole number of ticks at this division");
    if (meter.tick > last_tick)
        return refuse(maps, edit, "that is longer than the song");
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting *setting = &maps->settings.items[i];

        if (setting->edit->kind == EDIT_SIGNATURE && setting->event.tick == old_tick)
            setting->event.tick = meter.tick;
    }
    maps->pickup_end_tick = meter.tick;
    return new_maps_replace(maps, MAP_SIGNATURE, upbeat, MAX(meter.tick, old_tick) + 1) &&
           new_maps_replace(maps, MAP_SIGNATURE, meter, meter.tick) && new_maps_rebuild(maps);
}

/* Whether the first note already lies within a pickup's length before a bar line. */
static bool starts_with_upbeat(const struct new_maps *maps, struct ratio quarters)
{
    const struct time_map *time = &maps->time;
    const struct position note =
        position_at_tick(time, retime(&maps->retiming, maps->work->song->first_note_tick));
    const struct position line = grid_line(time, GRID_BAR, grid_ceiling(time, GRID_BAR, &note));

    return position_compare(&note, &line) < 0 && ratio_compare(line.quarter, quarters) >= 0 &&
           ratio_compare(ratio_subtract(line.quarter, note.quarter), quarters) <= 0;
}

/* If the silence before such an upbeat is to be cut, the bar lines are right as they are. */
static bool set_pickup(struct new_maps *maps, const struct edit *edit, uint64_t last_tick)
{
    const struct ratio quarters = signature_bar_quarters(edit->signature);

    maps->pickup = edit;
    if (!remember(maps, (struct setting){edit, MAP_SIGNATURE, .event.signature = edit->signature}))
        return false;
    if (edit_list_find(maps->work->edits, EDIT_TRIM_START) && starts_with_upbeat(maps, quarters)) {
        maps->pickup_end_tick =
            tick_key(ratio_floor(tempo_map_tick_at_quarter(&maps->time.tempo, quarters)));
        return true;
    }
    move_later_signatures(maps, meter_map_signature(&maps->time.meter, maps->pickup_end_tick));
    return put_pickup(maps, last_tick);
}

bool map_edits_set_meter(struct new_maps *maps, const struct edit_list *edits, uint64_t last_tick)
{
    const struct edit *pickup = edit_list_find(edits, EDIT_PICKUP);
    const struct song song = new_maps_song(maps);

    /* Then the meter of the start is that after the pickup. New beats make one of any lead-in. */
    if (!maps->pickup && (pickup || maps->retiming.moves.count > 0) && song_has_pickup(&song))
        maps->pickup_end_tick = maps->time.meter.changes.items[1].tick;
    return set_signatures(maps, edits, last_tick, true) &&
           (!pickup || set_pickup(maps, pickup, last_tick)) &&
           set_signatures(maps, edits, last_tick, false);
}

bool map_edits_start_meter_at(struct new_maps *maps, uint64_t start_tick)
{
    struct setting *last = NULL;

    maps->pickup_end_tick =
        maps->pickup ? maps->pickup_end_tick + start_tick : MAX(maps->pickup_end_tick, start_tick);
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting *setting = &maps->settings.items[i];

        if (setting->edit->kind == EDIT_SIGNATURE && setting->event.tick <= maps->pickup_end_tick &&
            (!last || setting->event.tick >= last->event.tick))
            last = setting;
    }
    if (!last || !place_is_start(&last->edit->place))
        return true;
    last->event.tick = maps->pickup_end_tick;
    return signature_same_meter(last->event.signature,
                                meter_map_signature(&maps->time.meter, last->event.tick)) ||
           put_signature(maps, last, last->event.tick);
}

bool map_edits_renew_pickup(struct new_maps *maps)
{
    return !maps->pickup || put_pickup(maps, maps->end_tick);
}

/* It lasts to the next change, so events that only repeat the tempo it replaces go too. The map is
 * not built again here, and so every place is found by the song's own tempos. */
static bool set_tempo(struct new_maps *maps, const struct edit *edit, uint64_t last_tick,
                      uint64_t start_tick)
{
    const struct tempo_map *old = &maps->time.tempo;
    struct map_event event = {.us_per_quarter = edit->us_per_quarter};

    if (!find_tick(maps, edit, last_tick, &event.tick))
        return false;

    const struct tempo_change *change =
        tempo_map_at(old, event.tick == 0 ? start_tick : event.tick);
    uint64_t end_tick = change < ARRAY_LAST(&old->changes) ? change[1].tick : UINT64_MAX;

    for (size_t i = 0; i < maps->settings.count; i++) {
        const struct setting *other = &maps->settings.items[i];

        if (other->kind == MAP_TEMPO && other->event.tick > event.tick)
            end_tick = MIN(end_tick, other->event.tick);
    }
    return new_maps_replace(maps, MAP_TEMPO, event, end_tick) &&
           remember(maps, (struct setting){edit, MAP_TEMPO, event,
                                           .replaced.us_per_quarter = change->us_per_quarter});
}

bool map_edits_set_tempos(struct new_maps *maps, const struct edit_list *edits, uint64_t last_tick,
                          uint64_t start_tick)
{
    for (size_t i = 0; i < edits->count; i++) {
        if (edits->items[i].kind == EDIT_TEMPO &&
            !set_tempo(maps, &edits->items[i], last_tick, start_tick))
            return false;
    }
    return !edit_list_find(edits, EDIT_TEMPO) || new_maps_rebuild(maps);
}

static void add_place(struct text *out, const struct position *position)
{
    text_add(out, " at bar ");
    position_add_bar_beat(out, position, 3);
    text_add(out, ", where it was ");
}

static void add_setting(struct text *out, const struct new_maps *maps,
                        const struct setting *setting)
{
    const struct position position = position_at_tick(&maps->time, setting->event.tick);

    if (setting->is_lost) {
        text_add(out, "leave out the ");
        add_name(out, setting->edit);
        text_add(out, ", since the other changes leave no place for it");
    } else if (setting->only_times_notes) {
        text_add(out, "time the notes from ");
        number_add_fixed(out, position.seconds, 3);
        text_add(out, " s by tempo ");
        tempo_add(out, setting->event.us_per_quarter);
        text_add(out, ", where it was ");
        tempo_add(out, setting->replaced.us_per_quarter);
    } else if (setting->kind == MAP_TEMPO) {
        text_add(out, "set tempo ");
        tempo_add(out, position.us_per_quarter);
        add_place(out, &position);
        tempo_add(out, setting->replaced.us_per_quarter);
    } else if (setting->edit->kind == EDIT_SIGNATURE) {
        text_add(out, "set ");
        signature_add(out, position.signature);
        add_place(out, &position);
        signature_add(out, setting->replaced.signature);
    } else {
        const struct meter_change *meter = &maps->time.meter.changes.items[1];

        text_add(out, "declare a pickup of ");
        signature_add(out, position.signature);
        text_add(out, ", so that ");
        signature_add(out, meter->signature);
        text_add(out, " starts at tick ");
        number_add_integer(out, meter->tick);
    }
}

void map_edits_list(const struct new_maps *maps)
{
    for (size_t i = 0; i < maps->settings.count; i++) {
        struct setting setting = maps->settings.items[i];

        setting.is_lost |= setting.edit->kind == EDIT_PICKUP && setting.edit != maps->pickup;
        add_setting(&maps->work->changes->lines, maps, &setting);
        workpiece_end_line(maps->work);
    }
}
