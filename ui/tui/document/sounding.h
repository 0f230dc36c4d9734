/* sounding.h - the notes at the playhead, by name. */
#pragma once

#include "tui/document/document.h"

enum {
    ANY_TRACK = -1
};

/* The song's notes that began before the playhead and have not ended. */
struct held_keys {
    bool keys[MIDI_CHANNELS][MIDI_KEYS];
};

/* Finds none where history has yet to reach. */
void held_keys_find(struct held_keys *held, struct document *document, int track);

/* Writes one channel's keys. One that a jump has released, though the song holds it, is in
 * brackets. With `held_only` it leaves out what other tracks have sent on the channel. */
void sounding_add(struct text *out, const struct stepper *stepper, const struct held_keys *held,
                  uint8_t channel, bool held_only);
