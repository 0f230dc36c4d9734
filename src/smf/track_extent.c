#include "smf/track_extent.h"

#include "base/array.h"
#include "base/buffer.h"
#include "smf/decoder.h"

/* A length may overshoot the file by this much and still mark a track, cut short. Text and
 * events that happen to follow the letters MTrk read as far more. Straight after an End of Track,
 * any length will do. */
#define BELIEVABLE_OVERSHOOT_BYTES (UINT32_C(1) << 23)

bool chunk_has_id(const struct chunk_area *area, uint64_t offset, const char *id)
{
    return offset + CHUNK_HEADER_BYTES <= area->end && memcmp(area->bytes + offset, id, 4) == 0;
}

static uint64_t stated_end_of(const struct chunk_area *area, uint64_t header_offset)
{
    return header_offset + CHUNK_HEADER_BYTES + big_endian(area->bytes + header_offset + 4, 4);
}

bool chunk_is_foreign(const struct chunk_area *area, uint64_t offset)
{
    if (offset + CHUNK_HEADER_BYTES > area->end || chunk_has_id(area, offset, "MTrk") ||
        chunk_has_id(area, offset, "MThd"))
        return false;
    for (uint64_t i = offset; i < offset + 4; i++) {
        if (area->bytes[i] < ' ' || area->bytes[i] > '~')
            return false;
    }
    return stated_end_of(area, offset) <= area->end;
}

static bool ends_on_end_of_track(const struct chunk_area *area, uint32_t start, uint64_t end)
{
    return end <= area->end && end >= start + 4 && big_endian(area->bytes + end - 3, 3) == 0xFF2F00;
}

uint32_t chunk_find_track(const struct chunk_area *area, uint32_t offset)
{
    while (offset < area->end) {
        const uint8_t *found = memmem(area->bytes + offset, area->end - offset, "MTrk", 4);

        if (!found)
            break;
        offset = (uint32_t)(found - area->bytes);
        if (chunk_has_id(area, offset, "MTrk") &&
            (stated_end_of(area, offset) <= (uint64_t)area->end + BELIEVABLE_OVERSHOOT_BYTES ||
             ends_on_end_of_track(area, 0, offset)))
            return offset;
        offset++;
    }
    return area->end;
}

struct event_walk {
    uint32_t end; /* of the last whole event */
    bool found_end_of_track;
};

static struct event_walk walk_events(const struct chunk_area *area, uint32_t start, uint32_t limit)
{
    struct track_place place = {.offset = start};
    struct event event;

    while (decode_event(area->bytes, limit, &place, &event)) {
        if (event.type == EVENT_END_OF_TRACK)
            return (struct event_walk){place.offset, true};
    }
    return (struct event_walk){place.offset, false};
}

/* Another chunk, or the end of the file, confirms the length, unless a track hides inside.
 * What only looks like one, within the data of a meta or SysEx event, is passed over. */
static uint32_t end_within_confirmed_length(const struct chunk_area *area, uint32_t start,
                                            uint32_t stated_end)
{
    const struct chunk_area chunk = {area->bytes, stated_end};
    uint32_t next_track = chunk_find_track(&chunk, start);
    struct track_place place = {.offset = start};
    struct event event;

    while (next_track < stated_end && decode_event(area->bytes, stated_end, &place, &event) &&
           event.type != EVENT_END_OF_TRACK) {
        if (place.offset <= next_track)
            continue;
        if (event.status < STATUS_SYSEX || event.data > area->bytes + next_track)
            break;
        next_track = chunk_find_track(&chunk, place.offset);
    }
    return next_track;
}

static struct track_extent extent_by_events(const struct chunk_area *area, uint32_t start,
                                            uint64_t stated_end)
{
    const uint32_t next_track = chunk_find_track(area, start);
    const struct event_walk walk = walk_events(area, start, next_track);

    if (walk.found_end_of_track) {
        const bool is_padded = walk.end < stated_end && stated_end <= next_track &&
                               !chunk_has_id(area, walk.end, "MTrk");

        return (struct track_extent){start, is_padded ? (uint32_t)stated_end : walk.end, false};
    }
    if (next_track < area->end || stated_end > area->end)
        return (struct track_extent){start, next_track, next_track == area->end};

    /* The last track, with no End of Track. A recorder that crashed leaves its length at 0. */
    const bool ends_between_events =
        stated_end > start && walk_events(area, start, (uint32_t)stated_end).end == stated_end;

    return (struct track_extent){start, ends_between_events ? (uint32_t)stated_end : area->end,
                                 false};
}

struct track_extent track_extent_find(const struct chunk_area *area, uint32_t header_offset,
                                      bool trusts_length)
{
    const uint32_t start = header_offset + CHUNK_HEADER_BYTES;
    const uint64_t stated_end = stated_end_of(area, header_offset);
    const bool ends_well = ends_on_end_of_track(area, start, stated_end);

    if (ends_well && trusts_length)
        return (struct track_extent){start, (uint32_t)stated_end, false};
    if (ends_well || stated_end == area->end || chunk_has_id(area, stated_end, "MTrk") ||
        chunk_is_foreign(area, stated_end))
        return (struct track_extent){
            start, end_within_confirmed_length(area, start, (uint32_t)stated_end), false};
    return extent_by_events(area, start, stated_end);
}
