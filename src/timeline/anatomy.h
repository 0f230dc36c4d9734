/* anatomy.h - what each byte of a file is for.
 *
 * The file divides into pieces: a header, an event, a run of skipped bytes. A piece divides into
 * parts, each explained in words.
 */
#pragma once

#include "timeline/song.h"

enum {
    PIECE_MAX_PARTS = 5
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
    const struct track *track; /* NULL outside any */
    bool is_event;
    struct event event;
    struct part parts[PIECE_MAX_PARTS];
    size_t part_count;
};

/* The piece that holds a byte of the file. */
void anatomy_piece_at(const struct song *song, uint32_t offset, struct piece *piece);
