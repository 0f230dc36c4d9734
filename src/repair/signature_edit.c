#include "repair/signature_edit.h"

#include "base/number.h"
#include "time/position_parser.h"

enum {
    EIGHTH_POWER = 3,
    CLOCKS_PER_WHOLE_NOTE = 4 * CLOCKS_PER_QUARTER
};

/* The felt beat: dotted in 6/8, 9/8 and 12/8, and more beats where one is no whole clock. */
static uint8_t usual_click(unsigned numerator, unsigned power)
{
    const bool is_compound = power >= EIGHTH_POWER && numerator > 3 && numerator % 3 == 0;

    for (unsigned beats = is_compound ? 3 : 1; beats <= numerator; beats++) {
        const unsigned clocks = beats * CLOCKS_PER_WHOLE_NOTE >> power;

        if (numerator % beats == 0 && clocks << power == beats * CLOCKS_PER_WHOLE_NOTE &&
            clocks <= UINT8_MAX)
            return (uint8_t)clocks;
    }
    return CLOCKS_PER_QUARTER;
}

static bool read_signature(const char *typed, struct signature *signature, struct failure *failure)
{
    uint64_t numerator;
    uint64_t denominator;

    if (!number_read_integer(&typed, &numerator) || *typed++ != '/' ||
        !number_read_integer(&typed, &denominator) || *typed != '\0')
        return FAIL(failure, "expected a signature such as 3/4 after the @");
    if (numerator == 0 || numerator > UINT8_MAX)
        return FAIL(failure, "the numerator runs from 1 to %d", UINT8_MAX);
    if (__builtin_popcountll(denominator) != 1 || denominator > 1U << SIGNATURE_MAX_POWER)
        return FAIL(failure, "the denominator is 1, 2, 4, 8, 16, 32, 64 or 128");
    *signature = DEFAULT_SIGNATURE;
    signature->numerator = (uint8_t)numerator;
    signature->denominator_power = (uint8_t)__builtin_ctzll(denominator);
    signature->clocks_per_click = usual_click(signature->numerator, signature->denominator_power);
    return true;
}

static bool read_edit(const struct time_map *map, uint64_t last_tick, const char *typed,
                      struct map_event *edit, struct failure *failure)
{
    const char *at = strrchr(typed, '@');
    struct text place = TEXT_ON_STACK(256);
    struct position position;

    if (!at)
        return FAIL(failure, "expected POS@N/D, such as bar=9@3/4");
    text_add_bytes(&place, typed, (size_t)(at - typed));
    if (!position_parse(map, last_tick, text_string(&place), &position, failure) ||
        !read_signature(at + 1, &edit->signature, failure))
        return false;
    edit->tick = tick_key(ratio_round(position.tick));
    edit->offset = ADDED_EVENT_OFFSET;
    return edit->tick <= last_tick || FAIL(failure, "that is after the end of the song");
}

/* Builds `map` from the events of `old`, with `edit` in place of any signature at its tick. */
static bool build_edited(struct time_map *map, const struct time_map *old, struct map_event edit)
{
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++) {
        for (size_t i = 0; i < old->stored[kind].count; i++) {
            const struct map_event event = old->stored[kind].items[i];

            if ((kind == MAP_TEMPO || event.tick != edit.tick) &&
                !ARRAY_PUSH(&map->stored[kind], event))
                return false;
        }
    }
    if (!ARRAY_PUSH(&map->stored[MAP_SIGNATURE], edit) || !time_map_build(map, old->tempo.division))
        return false;
    map->samples_per_second = old->samples_per_second;
    map->frame_rate = old->frame_rate;
    map->timecode_offset = old->timecode_offset;
    return true;
}

static void describe_edit(struct text *out, const struct time_map *old, struct map_event edit)
{
    const struct position position = position_at_tick(old, edit.tick);

    text_add(out, "set ");
    signature_add(out, edit.signature);
    text_add(out, " at bar ");
    position_add_bar_beat(out, &position, 3);
    text_add(out, ", where it was ");
    signature_add(out, position.signature);
    text_add_char(out, '\n');
}

bool signature_edit_apply(struct time_map *edited, const struct song *song, uint64_t last_tick,
                          const struct edit_list *edits, struct change_list *changes,
                          struct failure *failure)
{
    const struct time_map *old = &song->time;

    for (size_t i = 0; i < edits->count; i++) {
        const char *typed = edits->items[i].text;
        struct time_map map = {0};
        struct map_event edit;
        struct failure reason;

        if (edits->items[i].kind != EDIT_SIGNATURE)
            continue;
        if (!read_edit(old, last_tick, typed, &edit, &reason))
            return FAIL(failure, "signature '%.100s': %.300s", typed, reason.message);
        describe_edit(&changes->lines, old, edit);

        const bool is_built = build_edited(&map, old, edit);

        time_map_free(edited);
        *edited = map;
        old = edited;
        if (!is_built)
            return FAIL_NO_MEMORY(failure);
    }
    return true;
}
