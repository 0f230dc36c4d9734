#include "repair/map_edits.h"

#include "base/number.h"
#include "check/meter_checks.h"
#include "check/tempo_checks.h"
#include "time/position_parser.h"

struct editor {
    const struct workpiece *work;
    uint64_t last_tick;
    struct time_map *map;  /* its `stored` are edited, and the rest is then built again */
    uint64_t pickup_ticks; /* of one that an edit has declared; else 0 */
    struct failure reason;
};

static bool rebuild(struct editor *editor)
{
    const struct time_map *model = &editor->work->song->time;
    struct time_map *map = editor->map;
    struct time_map fresh = {0};

    memcpy(fresh.stored, map->stored, sizeof fresh.stored);
    memset(map->stored, 0, sizeof map->stored);
    time_map_free(map);
    *map = fresh;
    if (!time_map_build(map, model->tempo.division))
        return FAIL_NO_MEMORY(&editor->reason);
    map->samples_per_second = model->samples_per_second;
    map->frame_rate = model->frame_rate;
    map->timecode_offset = model->timecode_offset;
    return true;
}

/* Puts `event` in the place of those of its kind from its tick up to, and not including, another.
 */
static bool replace(struct editor *editor, enum map_kind kind, struct map_event event,
                    uint64_t end_tick)
{
    struct map_event_list *events = &editor->map->stored[kind];
    const size_t first = ARRAY_COUNT_BEFORE(events, event.tick);
    const size_t end = ARRAY_COUNT_BEFORE(events, end_tick);

    if (!ARRAY_RESERVE(events, 1))
        return FAIL_NO_MEMORY(&editor->reason);
    memmove(events->items + first + 1, events->items + end, (events->count - end) * sizeof event);
    events->count = events->count + 1 - (end - first);
    event.offset = ADDED_EVENT_OFFSET;
    events->items[first] = event;
    return true;
}

/* Reads the place of "POS@VALUE", and leaves `*typed` at the value. */
static bool read_place(struct editor *editor, const char **typed, uint64_t *tick)
{
    const char *at = strrchr(*typed, '@');
    struct text place = TEXT_ON_STACK(256);
    struct position position;

    text_add_bytes(&place, *typed, (size_t)(at - *typed));
    *typed = at + 1;
    if (!position_parse(editor->map, editor->last_tick, text_string(&place), &position,
                        &editor->reason))
        return false;
    *tick = tick_key(ratio_round(position.tick));
    return *tick <= editor->last_tick || FAIL(&editor->reason, "that is after the end of the song");
}

static bool read_signature(const char *typed, struct signature *signature, struct failure *failure)
{
    uint64_t numerator;
    uint64_t denominator;

    if (!number_read_integer(&typed, &numerator) || *typed++ != '/' ||
        !number_read_integer(&typed, &denominator) || *typed != '\0')
        return FAIL(failure, "expected a signature such as 3/4");
    if (numerator == 0 || numerator > UINT8_MAX)
        return FAIL(failure, "the numerator runs from 1 to %d", UINT8_MAX);
    if (__builtin_popcountll(denominator) != 1 || denominator > 1U << SIGNATURE_MAX_POWER)
        return FAIL(failure, "the denominator is 1, 2, 4, 8, 16, 32, 64 or 128");
    *signature = signature_of((uint8_t)numerator, (uint8_t)__builtin_ctzll(denominator));
    return true;
}

static void add_where_it_was(struct text *out, const struct position *position)
{
    text_add(out, " at bar ");
    position_add_bar_beat(out, position, 3);
    text_add(out, ", where it was ");
}

static bool set_signature(struct editor *editor, const char *typed)
{
    struct text *out = &editor->work->changes->lines;
    struct map_event event = {0};

    if (!strchr(typed, '@'))
        return FAIL(&editor->reason, "expected POS@N/D, such as bar=9@3/4");
    if (!read_place(editor, &typed, &event.tick) ||
        !read_signature(typed, &event.signature, &editor->reason))
        return false;

    /* The meter of a song with a pickup starts after it. */
    event.tick = event.tick == 0 ? editor->pickup_ticks : event.tick;

    const struct position position = position_at_tick(editor->map, event.tick);

    text_add(out, "set ");
    signature_add(out, event.signature);
    add_where_it_was(out, &position);
    signature_add(out, position.signature);
    workpiece_end_line(editor->work);
    return replace(editor, MAP_SIGNATURE, event, event.tick + 1) && rebuild(editor);
}

static bool set_pickup(struct editor *editor, const char *typed)
{
    const struct song *song = editor->work->song;
    const uint64_t old_ticks =
        song_has_pickup(song) ? song->time.meter.changes.items[1].tick : editor->pickup_ticks;
    struct map_event upbeat = {0};
    struct map_event main = {.signature = meter_map_signature(&editor->map->meter, old_ticks)};
    struct text *out = &editor->work->changes->lines;

    if (!read_signature(typed, &upbeat.signature, &editor->reason))
        return false;

    const struct ratio quarters = signature_bar_quarters(upbeat.signature);
    const struct ratio ticks = tempo_map_tick_at_quarter(&editor->map->tempo, quarters);

    if (ratio_compare(quarters, signature_bar_quarters(main.signature)) >= 0)
        return FAIL(&editor->reason, "an upbeat must be shorter than a bar");
    if (!ratio_is_whole(ticks))
        return FAIL(&editor->reason, "that is not a whole number of ticks at this division");
    main.tick = editor->pickup_ticks = tick_key(ratio_floor(ticks));
    if (main.tick > editor->last_tick)
        return FAIL(&editor->reason, "that is longer than the song");
    text_add(out, "declare a pickup of ");
    signature_add(out, upbeat.signature);
    text_add(out, ", so that ");
    signature_add(out, main.signature);
    text_add(out, " starts at tick ");
    number_add_integer(out, main.tick);
    workpiece_end_line(editor->work);
    return replace(editor, MAP_SIGNATURE, upbeat, MAX(main.tick, old_ticks) + 1) &&
           replace(editor, MAP_SIGNATURE, main, main.tick) && rebuild(editor);
}

/* It lasts to the next change, so events that only repeat the tempo it replaces go too. The map is
 * not built again here, and so every position is read by the song's own tempos. */
static bool set_tempo(struct editor *editor, const char *typed)
{
    const struct tempo_map *old = &editor->map->tempo;
    const struct map_event_list *stored = &editor->map->stored[MAP_TEMPO];
    struct text *out = &editor->work->changes->lines;
    struct map_event event = {0};

    if ((strchr(typed, '@') && !read_place(editor, &typed, &event.tick)) ||
        !tempo_parse(typed, &event.us_per_quarter, &editor->reason))
        return false;

    const struct position position = position_at_tick(editor->map, event.tick);
    const struct tempo_change *change = tempo_map_at(old, event.tick);
    uint64_t end_tick = change < ARRAY_LAST(&old->changes) ? change[1].tick : UINT64_MAX;

    for (size_t i = ARRAY_COUNT_BEFORE(stored, event.tick + 1);
         i < stored->count && stored->items[i].tick < end_tick; i++) {
        if (stored->items[i].offset == ADDED_EVENT_OFFSET)
            end_tick = stored->items[i].tick;
    }
    text_add(out, "set tempo ");
    tempo_add(out, event.us_per_quarter);
    add_where_it_was(out, &position);
    tempo_add(out, position.us_per_quarter);
    workpiece_end_line(editor->work);
    return replace(editor, MAP_TEMPO, event, end_tick);
}

bool edits_change_maps(const struct edit_list *edits)
{
    return edit_list_find(edits, EDIT_SIGNATURE) || edit_list_find(edits, EDIT_PICKUP) ||
           edit_list_find(edits, EDIT_TEMPO);
}

static bool apply_all(struct editor *editor, bool of_tempo)
{
    static const struct {
        const char *name;
        bool (*apply)(struct editor *editor, const char *typed);
    } ways[EDIT_KIND_COUNT] = {
        [EDIT_SIGNATURE] = {"signature", set_signature},
        [EDIT_PICKUP] = {"pickup", set_pickup},
        [EDIT_TEMPO] = {"tempo", set_tempo},
    };
    const struct edit_list *edits = editor->work->edits;

    for (size_t i = 0; i < edits->count; i++) {
        const struct edit *edit = &edits->items[i];

        if (ways[edit->kind].apply && (edit->kind == EDIT_TEMPO) == of_tempo &&
            !ways[edit->kind].apply(editor, edit->text))
            return FAIL(editor->work->failure, "%s '%.100s': %.300s", ways[edit->kind].name,
                        edit->text, editor->reason.message);
    }
    return true;
}

bool map_edits_apply(struct time_map *edited, const struct workpiece *work, uint64_t last_tick)
{
    struct editor editor = {.work = work, .last_tick = last_tick, .map = edited};

    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        const struct map_event_list *stored = &work->song->time.stored[kind];

        for (size_t i = 0; i < stored->count; i++) {
            if (!ARRAY_PUSH(&edited->stored[kind], stored->items[i]))
                return FAIL_NO_MEMORY(work->failure);
        }
    }
    return (rebuild(&editor) || FAIL_NO_MEMORY(work->failure)) && apply_all(&editor, false) &&
           apply_all(&editor, true) && (rebuild(&editor) || FAIL_NO_MEMORY(work->failure));
}
