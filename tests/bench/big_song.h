/* big_song.h - the benchmark's seeded files.
 *
 * Format 1 at 960 ticks a quarter: a conductor track, then tracks of notes, controllers and bends
 * with running status and a mix of one- and two-byte deltas.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct song_shape {
    uint32_t events;
    uint32_t tracks; /* besides the conductor */
    uint32_t tempos;
    bool is_smpte;
    bool is_one_chord; /* of half as many notes as events */
    bool is_staggered; /* each track starts a little after the one before */
};

/* Returns the song's length in ticks, or 0 if the file could not be written. */
uint64_t big_song_write(const char *path, struct song_shape shape);
