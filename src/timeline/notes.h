/* notes.h - notes in the order they start, each with two ends.
 *
 * As written, a note ends at the next release of its track, channel and key; the oldest open note
 * ends first, and one never released lasts to its track's end. As heard, it ends when hearing.h
 * says, or else with the song.
 */
#pragma once

#include "base/hash_map.h"
#include "timeline/cursor.h"

enum heard_ending {
    HEARD_KEY_STAYS_DOWN,
    HEARD_PEDAL_STAYS_DOWN,
    HEARD_ENDED
};

struct note {
    uint64_t tick;
    uint64_t end_tick;
    uint64_t heard_end_tick;
    uint32_t offset;     /* of the event that starts it */
    uint32_t end_offset; /* of the event that ends it; 0 if it is never released */
    uint16_t track;
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
    uint8_t program;      /* in force at its start */
    uint8_t heard_ending; /* an enum heard_ending */
};

/* One number for the track, channel and key that notes are paired within. */
static inline uint32_t slot_of(uint16_t track, uint8_t channel, uint8_t key)
{
    return (uint32_t)track << 11 | (uint32_t)channel << 7 | key;
}

static inline uint32_t note_slot(const struct event *event)
{
    return slot_of(event->track, event_channel(event), event->values[0]);
}

/* The track, channel and key of a slot. */
static inline struct note note_of_slot(uint32_t slot)
{
    return (struct note){
        .track = (uint16_t)(slot >> 11), .channel = slot >> 7 & 0x0F, .key = slot & MIDI_DATA_MAX};
}

/* Keeps `held`, the number of open notes in each slot, up to date. False when memory runs out. */
bool notes_count_held(struct hash_map *held, const struct event *event);

/* The note that `start` begins, as written, given how many of its slot are open before it. */
struct note note_starting_at(const struct song *song, const struct event *start, uint32_t open);
