/* stretches.h - which parts of a song keep the file's grid, which keep another, and which none. */
#pragma once

#include "beats/beats.h"
#include "beats/pulse.h"

struct stretch {
    struct note_span notes;
    enum keeping keeping;
    struct lattice lattice; /* the file's, unless the notes keep another */
    bool has_files_tempo;   /* another grid may only be shifted */
    double confidence;
};

struct stretch_list {
    struct stretch items[2 * MOST_PULSES + 1]; /* in order, and with every note between them */
    size_t count;
};

/* The quarters of the song's tempo map, for at least one note. */
struct axis axis_of_file(const struct song *song, struct note_span notes);

/* The share of the onsets that lie on the sixteenths and triplets of quarters of this length. */
double share_on_grid(struct onset_span onsets, double quarter);

/* Of at least one note. False when memory runs out. */
bool stretches_find(struct stretch_list *list, const struct song *song, struct note_span notes);
