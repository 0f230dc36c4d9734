#include "timeline/harvest.h"

#include <ctype.h>

#include "base/unicode.h"
#include "smf/names.h"
#include "smf/sysex.h"

enum {
    LEGACY_TEXTS_KEPT = 4096
};

static void record(const struct track_watch *watch, enum damage_kind kind,
                   const struct event *event, uint32_t stated, uint32_t actual)
{
    const struct damage damage = {
        .kind = kind,
        .track_number = watch->track_number,
        .offset = event->offset,
        .size = event->size,
        .stated = stated,
        .actual = actual,
        .tick = event->tick,
        .has_tick = watch->is_in_song,
    };

    damage_record(&watch->harvest->damage, damage);
}

static void keep_landmark(const struct track_watch *watch, enum landmark kind,
                          const struct event *event)
{
    const struct event_place place = {event->tick, event->offset,
                                      (uint16_t)(watch->track_number - 1)};

    if (watch->is_in_song && !ARRAY_PUSH(&watch->harvest->landmarks[kind], place))
        watch->harvest->is_out_of_memory = true;
}

/* Whatever its case, spaces and punctuation: "loopStart", "Loop_Start". */
static bool text_spells(const struct event *event, const char *letters)
{
    for (uint32_t i = 0; i < event->data_size; i++) {
        if ((isalnum(event->data[i]) || event->data[i] > MIDI_DATA_MAX) &&
            tolower(event->data[i]) != *letters++)
            return false;
    }
    return *letters == '\0';
}

static void watch_delta(struct track_watch *watch, const struct event *event)
{
    const uint64_t before = event->tick - event->delta;
    const uint32_t back = event_ticks_back(event, before - MIN(before, watch->false_ticks));

    if (back == 0)
        return;
    record(watch, DAMAGE_NEGATIVE_DELTA, event, event->delta, back);
    watch->false_ticks += SMF_QUANTITY_MAX + 1U;
}

static void close_sysex(struct track_watch *watch)
{
    if (watch->has_open_sysex)
        record(watch, DAMAGE_UNTERMINATED_SYSEX, &watch->open_sysex, 0, 0);
    watch->has_open_sysex = false;
}

static void watch_channel_message(struct track_watch *watch, const struct event *event)
{
    close_sysex(watch);
    if (watch->status_is_stale && event->flags & EVENT_RUNNING_STATUS)
        record(watch, DAMAGE_RUNNING_STATUS_AFTER_META, event, 0, event->status);
    if (event->flags & EVENT_BAD_DATA)
        record(watch, DAMAGE_BAD_DATA_BYTE, event, event->data[!midi_is_status(event->data[0])], 0);
    watch->status_is_stale = false;
}

static void watch_sysex(struct track_watch *watch, const struct event *event)
{
    if (event->type == EVENT_SYSEX) {
        close_sysex(watch);
        watch->has_open_sysex = true;
        watch->open_sysex = *event;
        if (event_is_reset(event))
            keep_landmark(watch, LANDMARK_RESET, event);
        if (sysex_tempo(event->data, event->data_size) != 0)
            keep_landmark(watch, LANDMARK_SYSEX_TEMPO, event);
    }
    if (event_ends_sysex(event))
        watch->has_open_sysex = false;
}

static void keep_map_event(const struct track_watch *watch, const struct event *event)
{
    const enum map_kind kind = event->type == EVENT_TEMPO ? MAP_TEMPO : MAP_SIGNATURE;
    struct map_event kept = {.tick = event->tick, .offset = event->offset};

    if (kind == MAP_TEMPO)
        kept.us_per_quarter = event_tempo(event);
    else
        kept.signature = signature_read(event->data, event->data_size);
    if (!map_event_is_usable(&kept, kind) && !event_is_too_short(event))
        record(watch, kind == MAP_TEMPO ? DAMAGE_ZERO_TEMPO : DAMAGE_BAD_SIGNATURE, event,
               event->data[0], event->data[1]);
    if (watch->is_in_song && !ARRAY_PUSH(&watch->harvest->map_events[kind], kept))
        watch->harvest->is_out_of_memory = true;
}

static void keep_legacy_text(struct harvest *harvest, const struct event *event)
{
    const struct text_span span = {event->offset + event->size - event->data_size,
                                   event->data_size};

    if (harvest->legacy_text.count < LEGACY_TEXTS_KEPT &&
        !unicode_is_valid((const char *)event->data, event->data_size) &&
        !ARRAY_PUSH(&harvest->legacy_text, span))
        harvest->is_out_of_memory = true;
}

static void offer_smpte_offset(struct harvest *harvest, const struct event *event)
{
    if (event->type == EVENT_SMPTE_OFFSET && (harvest->smpte_offset.type != EVENT_SMPTE_OFFSET ||
                                              event->offset < harvest->smpte_offset.offset))
        harvest->smpte_offset = *event;
}

static void watch_meta(const struct track_watch *watch, const struct event *event)
{
    const uint8_t standard_size = event_kinds[event->type].meta_size;
    struct harvest *harvest = watch->harvest;

    if (standard_size != 0 && event->data_size != standard_size)
        record(watch, DAMAGE_META_LENGTH, event, event->data_size, event->type);
    if (event->type == EVENT_TEMPO || event->type == EVENT_TIME_SIGNATURE)
        keep_map_event(watch, event);
    if (event_is_text(event))
        keep_legacy_text(harvest, event);
    if (event->type == EVENT_MARKER && text_spells(event, "loopstart"))
        keep_landmark(watch, LANDMARK_LOOP_START, event);
    if (event->type == EVENT_MARKER && text_spells(event, "loopend"))
        keep_landmark(watch, LANDMARK_LOOP_END, event);
    if (event_is_too_short(event))
        return;
    if (event->type == EVENT_KEY_SIGNATURE && !names_key_signature(event->data[0], event->data[1]))
        record(watch, DAMAGE_BAD_KEY_SIGNATURE, event, event->data[0], event->data[1]);
    if (watch->is_in_song)
        offer_smpte_offset(harvest, event);
}

void harvest_event(struct track_watch *watch, const struct event *event)
{
    watch_delta(watch, event);
    if (event->flags & EVENT_LONG_QUANTITY)
        record(watch, DAMAGE_LONG_QUANTITY, event, 0, 0);
    if (event_is_channel(event)) {
        watch_channel_message(watch, event);
    } else if (event->type == EVENT_INVALID) {
        record(watch, DAMAGE_NO_STATUS, event, 0, 0);
    } else if (event->type == EVENT_SYSTEM) {
        record(watch, DAMAGE_SYSTEM_MESSAGE, event, event->status, 0);
    } else {
        watch->status_is_stale = true;
        if (event->status == STATUS_META)
            watch_meta(watch, event);
        else
            watch_sysex(watch, event);
    }
}

void harvest_track_end(struct track_watch *watch)
{
    close_sysex(watch);
}

static int compare_spans(const void *first, const void *second)
{
    const struct text_span *a = first;
    const struct text_span *b = second;

    return ORDER_OF(a->offset, b->offset);
}

/* The longer list takes in the shorter, so a huge tempo track is never copied. */
static bool merge_map_events(struct map_event_list *events, struct map_event_list *other)
{
    if (other->count > events->count) {
        const struct map_event_list shorter = *events;

        *events = *other;
        *other = shorter;
    }
    if (!ARRAY_RESERVE(events, other->count))
        return false;
    for (size_t i = 0; i < other->count; i++)
        events->items[events->count++] = other->items[i];
    return true;
}

static int compare_places(const void *first, const void *second)
{
    const struct event_place *a = first;
    const struct event_place *b = second;

    return a->tick != b->tick ? ORDER_OF(a->tick, b->tick) : ORDER_OF(a->offset, b->offset);
}

static bool merge_places(struct place_list *places, const struct place_list *other)
{
    if (!ARRAY_RESERVE(places, other->count))
        return false;
    for (size_t i = 0; i < other->count; i++)
        places->items[places->count++] = other->items[i];
    ARRAY_SORT(places, compare_places);
    return true;
}

void harvest_merge(struct harvest *harvest, struct harvest *other)
{
    damage_merge(&harvest->damage, &other->damage);
    harvest->is_out_of_memory |= other->is_out_of_memory || harvest->damage.is_out_of_memory;
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        harvest->is_out_of_memory |=
            !merge_map_events(&harvest->map_events[kind], &other->map_events[kind]);
    for (enum landmark kind = 0; kind < LANDMARK_COUNT; kind++)
        harvest->is_out_of_memory |=
            !merge_places(&harvest->landmarks[kind], &other->landmarks[kind]);

    for (size_t i = 0; i < other->legacy_text.count; i++)
        harvest->is_out_of_memory |=
            !ARRAY_PUSH(&harvest->legacy_text, other->legacy_text.items[i]);
    ARRAY_SORT(&harvest->legacy_text, compare_spans);
    harvest->legacy_text.count = MIN(harvest->legacy_text.count, LEGACY_TEXTS_KEPT);

    offer_smpte_offset(harvest, &other->smpte_offset);
    harvest_free(other);
}

void harvest_free(struct harvest *harvest)
{
    damage_log_free(&harvest->damage);
    for (enum map_kind kind = 0; kind < MAP_KIND_COUNT; kind++)
        ARRAY_FREE(&harvest->map_events[kind]);
    for (enum landmark kind = 0; kind < LANDMARK_COUNT; kind++)
        ARRAY_FREE(&harvest->landmarks[kind]);
    ARRAY_FREE(&harvest->legacy_text);
}
