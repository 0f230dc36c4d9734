/* decoder.h - the bytes of a track to events.
 *
 * Decoding depends on nothing but a `struct track_place` and the track's end, damaged bytes
 * included, so it can resume from any saved place and give the same events.
 */
#pragma once

#include <string.h>

#include "base/buffer.h"
#include "smf/event.h"

/* Between two events of a track. */
struct track_place {
    uint64_t tick; /* of the event before */
    uint32_t offset;
    uint8_t running_status; /* 0 before the first channel message */
};

/* Nearly every event: a delta of one or two bytes, and a channel message with two data bytes. */
struct plain_event {
    uint32_t size;
    uint32_t delta;
    uint32_t status;
    uint32_t values; /* the first in the low byte */
    uint32_t has_status;
};

/* Decodes from one load, with no branch on the delta's length or on running status, since neither
 * can be predicted. Reads eight bytes whatever the track's end: the caller checks `size`. */
static inline bool decode_plain(const uint8_t *bytes, uint32_t running_status,
                                struct plain_event *plain)
{
    const uint64_t word = little_endian(bytes, 8);
    const uint32_t delta_shift = (uint32_t)word >> 4 & 8;
    const uint32_t delta_tail = (uint32_t)word >> delta_shift;
    const uint32_t message = (uint32_t)(word >> 8 >> delta_shift);
    const uint32_t has_status = message >> 7 & 1;

    plain->size = 3 + (delta_shift >> 3) + has_status;
    plain->delta = ((uint32_t)word << 7 & 0x3F80 & -(delta_shift >> 3)) | (delta_tail & 0x7F);
    plain->status = running_status ^ ((running_status ^ (message & 0xFF)) & -has_status);
    plain->values = message >> 8 * has_status & 0xFFFF;
    plain->has_status = has_status;

    /* A bit for each high nibble that takes two data bytes: 8, 9, A, B and E. */
    const uint32_t takes_two_bytes = 0x4F00U >> (plain->status >> 4) & 1;

    return ((delta_tail & 0x80) | (plain->values & 0x8080) | (takes_two_bytes ^ 1)) == 0;
}

/* In place, since copying a value that was just written field by field stalls the processor. */
static inline void event_set_plain(struct event *event, const uint8_t *file, uint32_t offset,
                                   uint64_t tick, struct plain_event plain)
{
    *event = (struct event){
        .tick = tick,
        .data = file + offset + plain.size - 2,
        .data_size = 2,
        .offset = offset,
        .size = plain.size,
        .delta = plain.delta,
        .type = (enum event_type)(plain.status >> 4 & 7),
        .status = (uint8_t)plain.status,
        .values = {(uint8_t)plain.values, (uint8_t)(plain.values >> 8)},
        .flags = plain.has_status ? 0 : EVENT_RUNNING_STATUS,
    };
}

/* The general case of decode_event. */
bool decode_any(const uint8_t *file, uint32_t end, struct track_place *place, struct event *event);

/* Decodes the event at `place`, all but its `track`, and moves past it. False, without moving,
 * if no whole event lies before `end`. */
static inline bool decode_event(const uint8_t *file, uint32_t end, struct track_place *place,
                                struct event *event)
{
    struct plain_event plain;

    if (!decode_plain(file + place->offset, place->running_status, &plain) ||
        plain.size > end - place->offset)
        return decode_any(file, end, place, event);

    event_set_plain(event, file, place->offset, place->tick + plain.delta, plain);
    place->tick = event->tick;
    place->offset += plain.size;
    place->running_status = event->status;
    return true;
}

/* The tick of the event at `place`, which must be whole. */
static inline uint64_t decode_next_tick(const uint8_t *file, const struct track_place *place)
{
    const uint8_t *byte = file + place->offset;
    uint32_t delta = *byte & 0x7FU;

    while (*byte++ & 0x80)
        delta = delta << 7 | (*byte & 0x7FU);
    return place->tick + (delta & SMF_QUANTITY_MAX);
}
