/* open_notes.h - what a track leaves unreleased, and so where a song's music really ends. */
#pragma once

#include "timeline/song.h"

struct open_notes {
    uint32_t counts[MIDI_CHANNELS][MIDI_KEYS];
    uint64_t last_release_tick;
    uint64_t last_hit_tick; /* of any drum */
};

/* Reads the whole track. */
void open_notes_find(struct open_notes *open, const struct track *track);

/* The end of the last note. But a drum hit that is never released rings for a second at most,
 * however long its track goes on. */
uint64_t music_end_tick(const struct song *song);
