/* probe_file.h - the small songs that a player is tested with.
 *
 * Between them, every known mistake gives an answer of its own. Their notes are short clicks with
 * silence between, so that audio serves too.
 */
#pragma once

#include "timeline/notes.h"

enum probe_kind {
    PROBE_TEMPOS,   /* has tempos at tick 0 */
    PROBE_DEFAULTS, /* has none there */
    PROBE_SMPTE,
    PROBE_COUNT
};

enum {
    MOST_PROBE_NOTES = 64
};

/* It must not move once open. */
struct probe_file {
    const char *name; /* without an ending */
    struct song song;
    struct note notes[MOST_PROBE_NOTES];
    size_t note_count;
};

/* After a failure there is nothing to close. */
bool probe_files_open(struct probe_file files[PROBE_COUNT], struct failure *failure);
void probe_files_close(struct probe_file files[PROBE_COUNT]);

/* The right answers, in forms that are read as answers: the notes as CSV, and the length. */
void probe_file_add_notes(struct text *text, const struct probe_file *file);
void probe_file_add_length(struct text *text, const struct probe_file *file);
