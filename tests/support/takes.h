/* takes.h - notes with their times, to spoil in known ways and save as a recording would be.
 *
 * What these return lasts until the test ends.
 */
#pragma once

#include "diff/diff.h"
#include "support/random.h"

struct taken_note {
    double start;
    double end;
    uint8_t channel;
    uint8_t key; /* LEFT_OUT drops the note */
};

enum {
    LEFT_OUT = 255
};

struct take {
    struct taken_note *notes; /* in the song's order, with room for as many again */
    size_t count;
};

struct take take_of(const struct song *song, const char *player_name);

/* Delays all by the lead-in, and each time by up to the jitter more. */
void take_delay(struct take take, struct random *random, double lead_in_seconds,
                double jitter_seconds);

/* One track at 120 qpm, timed to 20 microseconds. */
const struct song *take_song(struct take take);

const struct song *song_of_bytes(const struct text *bytes);

/* A song such as people write: parts in steady rhythms with chords and repeats, lyrics, and changes
 * of tempo and meter, some of them in a later track. */
const char *random_piece_source(struct random *random, unsigned notes_per_part);

/* Within 2 ms. */
struct diff *diff_of(const struct song *a, const struct song *b);

bool diff_names(const struct diff *diff, const char *player_name);
