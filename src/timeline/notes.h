/* notes.h - notes, each paired with its end, in the order they start.
 *
 * A note ends at the next release of its track, channel and key; the oldest open note ends first,
 * and one never released lasts to its track's end. An end is found by reading ahead in the track,
 * from where the last search for that key stopped, so no notes are buffered.
 */
#pragma once

#include "base/hash_map.h"
#include "timeline/cursor.h"

struct note {
    uint64_t tick;
    uint64_t end_tick;
    uint32_t offset;     /* of the event that starts it */
    uint32_t end_offset; /* of the event that ends it; 0 if it is never released */
    uint16_t track;
    uint8_t channel;
    uint8_t key;
    uint8_t velocity;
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

/* The note that `start` begins, given how many of its slot are open before it. */
struct note note_starting_at(const struct song *song, const struct event *start, uint32_t open);

struct note_search {
    struct track_reader reader; /* just past the end last found */
    uint32_t slot;
};

struct note_reader {
    struct cursor cursor;
    ARRAY(struct note_search) searches;
    struct hash_map search_numbers; /* by slot: an index into `searches`, plus 1 */
    size_t sweep_at_count;
    bool is_out_of_memory;
};

/* False when memory runs out. */
bool note_reader_open(struct note_reader *reader, const struct song *song);
void note_reader_close(struct note_reader *reader);

/* False after the last note, or with `is_out_of_memory` set. */
bool note_reader_next(struct note_reader *reader, struct note *note);
