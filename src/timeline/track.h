/* track.h - the index of one track, and a reader that starts anywhere in it.
 *
 * No event is stored. A checkpoint every TRACK_CHECKPOINT_EVENTS lets a reader reach any event by
 * decoding fewer than that many.
 */
#pragma once

#include "base/array.h"
#include "smf/decoder.h"

enum {
    TRACK_CHECKPOINT_EVENTS = 128
};

struct track {
    const uint8_t *file;
    struct track_place *checkpoints; /* [i] follows (i + 1) x TRACK_CHECKPOINT_EVENTS events */
    uint64_t end_tick;               /* of its last event */
    uint64_t first_note_tick;        /* these two are 0 without notes */
    uint64_t last_note_end_tick;
    uint32_t start_offset; /* of its first event */
    uint32_t events_end_offset;
    uint32_t end_offset; /* of its chunk */
    uint32_t event_count;
    uint32_t note_count;
    uint32_t name_offset; /* of the text of its first Track Name; 0 without one */
    uint32_t name_size;
    uint16_t channels; /* a bit for each that it uses */
    uint16_t index;
    uint8_t port;       /* what its first Port event says; 0 without one */
    uint8_t port_index; /* among the song's ports, from 0 */
    bool has_port;
    bool has_open_notes; /* that it never releases itself */
    bool has_loop_controllers;
};

/* Stands before one event of a track, or at its end. A plain value: copy it to look ahead. */
struct track_reader {
    struct track_place place;
    uint32_t index;
};

static inline struct track_reader track_start(const struct track *track)
{
    return (struct track_reader){.place.offset = track->start_offset};
}

static inline bool track_has_more(const struct track *track, const struct track_reader *reader)
{
    return reader->index < track->event_count;
}

static inline __attribute__((always_inline)) bool
track_read(const struct track *track, struct track_reader *reader, struct event *event)
{
    if (!track_has_more(track, reader) ||
        !decode_event(track->file, track->end_offset, &reader->place, event))
        return false;
    event->track = track->index;
    reader->index++;
    return true;
}

/* The tick of the event that the reader stands before; it must have more. */
static inline uint64_t track_next_tick(const struct track *track, const struct track_reader *reader)
{
    return decode_next_tick(track->file, &reader->place);
}

/* Moves forward, if need be, to the first event at or after `tick`. */
void track_skip_to_tick(const struct track *track, struct track_reader *reader, uint64_t tick);

struct track_reader track_seek_index(const struct track *track, uint32_t index);

/* Before the event that holds this byte of the file, or at the end if it lies past them all. */
struct track_reader track_seek_offset(const struct track *track, uint32_t offset);
