/* packing.h - the forms in which a song is passed around, told by content and taken off.
 *
 * One may hold another, as when gzip data is sent as base64. What is left is a MIDI file or a
 * score.
 */
#pragma once

#include "base/buffer.h"
#include "score/flaw.h"

enum {
    PACKING_MOST_LAYERS = 4
};

enum packing_kind {
    PACKING_GZIP,
    PACKING_HEX,
    PACKING_BASE64,
    PACKING_MIDICSV,
    PACKING_CLIP,
    PACKING_KIND_COUNT
};

struct packing {
    enum packing_kind layers[PACKING_MOST_LAYERS]; /* the outermost first */
    size_t layer_count;
    struct flaw_log flaws; /* their places are in the layers, not in what came out */
};

/* "gzip", as a script reads it, and "gzip data", as a sentence has it. */
const char *packing_name(enum packing_kind kind);
const char *packing_title(enum packing_kind kind);

/* Whether a file that begins so holds a song, packed or not. The failure says what it is instead.
 */
bool packing_may_hold_song(const struct buffer *start, struct failure *failure);

/* Puts the content in the place of `file`, which it leaves alone if that is not packed. Free both
 * either way. */
bool packing_remove(struct packing *packing, struct buffer *file, struct failure *failure);
void packing_free(struct packing *packing);
