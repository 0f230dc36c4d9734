/* note_reader.h - every note of a song, in one pass over its events.
 *
 * A note waits in a queue until both its ends are known. So memory follows the notes that start
 * while one is held: few, unless a note is never ended.
 */
#pragma once

#include "timeline/hearing.h"
#include "timeline/notes.h"
#include "timeline/sweep.h"

/* Notes are known by their number in the song, from 1. 0 is none. */
struct waiting_note {
    struct note note;
    uint32_t next_in_slot; /* a ring of the unreleased notes of its slot, in their order */
    uint32_t next_heard;   /* a list of the notes of its key that are down, or that ring */
};

struct channel_notes {
    struct heard_channel heard;
    uint32_t down[MIDI_KEYS];
    uint32_t ringing[MIDI_KEYS];
    uint8_t program;
};

struct note_reader {
    struct sweep sweep;
    uint64_t tick;              /* of the last event taken */
    struct waiting_note *queue; /* circular */
    uint32_t queue_size;        /* a power of two */
    uint32_t given_count;
    uint32_t started_count;
    struct hash_map newest_in_slot;
    struct channel_notes *channels;
    bool is_out_of_memory;
};

/* False when memory runs out. A zeroed reader may be closed. */
bool note_reader_open(struct note_reader *reader, const struct song *song);
void note_reader_close(struct note_reader *reader);

/* False after the last note, or with `is_out_of_memory` set. */
bool note_reader_next(struct note_reader *reader, struct note *note);
