/* anatomy.h - what each byte of a file is for.
 *
 * The file divides into pieces: a header, an event, a run of skipped bytes, or a score's record or
 * line. A piece has parts, each explained in words; the tabs between tokens belong to none.
 */
#pragma once

#include "timeline/song.h"

enum {
    PIECE_MAX_PARTS = 6
};

enum part_kind {
    PART_DELTA,
    PART_STATUS,
    PART_LENGTH,
    PART_DATA,
    PART_SKIPPED
};

struct part {
    enum part_kind kind;
    const char *label;
    uint32_t offset;
    uint32_t size; /* 0 for a running status */
    char meaning[256];
};

struct piece {
    uint32_t offset;
    uint32_t size;
    const char *title;
    uint32_t record; /* these two are of a score, from 1; else 0 */
    uint32_t line;
    const struct track *track; /* NULL outside any */
    bool is_event;
    struct event event;
    struct part parts[PIECE_MAX_PARTS];
    size_t part_count;
};

/* The piece that holds a byte of song_source. In a score, its event is that byte's own. */
void anatomy_piece_at(const struct song *song, uint32_t offset, struct piece *piece);
