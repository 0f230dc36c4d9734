/* repair.h - a song written out again as a clean, standard file in which every note keeps its time.
 *
 * What needs no change keeps its bytes and its order, so a sound file comes out as it went in, and
 * a second repair changes nothing.
 */
#pragma once

#include "check/finding.h"

enum repair_format {
    REPAIR_SAME_FORMAT,
    REPAIR_FORMAT_0,
    REPAIR_FORMAT_1
};

/* Zero means no change throughout. */
struct repair_options {
    enum repair_format format;
    uint16_t ticks_per_quarter;
    bool bakes_tempo;
    bool trims;
    bool takes_one_sequence; /* of a format 2 file: only the one that the song was opened at */

    /* Each "POS@N/D". A position is read with the signatures before it in place. */
    const char *const *signatures;
    size_t signature_count;
};

/* The changes that answer no finding, and have only a count. */
enum repair_extra {
    REPAIR_DUPLICATE_MAP_EVENTS,
    REPAIR_ENDED_DRUM_HITS,
    REPAIR_JOINED_PACKETS,
    REPAIR_ADJUSTED_TEMPOS,
    REPAIR_CROWDED_MAP_EVENTS,
    REPAIR_TRIMMED_MAP_EVENTS,
    REPAIR_EXTRA_COUNT
};

struct repair {
    struct text bytes;
    uint32_t mended[FINDING_CODE_COUNT]; /* how often each code's `mend` was done */
    uint32_t extras[REPAIR_EXTRA_COUNT];
    struct text other_changes; /* a line for each, worded like a `mend`, with the extras */
};

/* After a failure there is nothing to free. */
bool repair_song(struct repair *repair, const struct song *song,
                 const struct repair_options *options, struct failure *failure);

void repair_free(struct repair *repair);
