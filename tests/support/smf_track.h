/* smf_track.h - the events of one track of a MIDI source, gathered in any order. */
#pragma once

#include "base/array.h"
#include "support/smf_words.h"

struct source_event {
    int64_t tick;
    size_t start; /* in the track's `bytes`; it orders the events of one tick */
    bool has_delta;
    size_t size;
};

/* A zeroed track is empty. */
struct source_track {
    ARRAY(struct source_event) events;
    struct text bytes;
    int64_t tick; /* of the statement last read */
    bool uses_running_status;
    bool needs_no_end;
};

/* Reads one statement: a time and an event, or `raw` and bytes. */
void source_track_read(struct source_track *track, struct words *words);

/* Appends the body of the chunk, and leaves the track empty. */
void source_track_finish(struct source_track *track, struct text *out);

void source_add_big_endian(struct text *out, int64_t value, unsigned byte_count);
