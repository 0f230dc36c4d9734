/* lost_byte.h - finding the one missing byte that makes the rest of a track read as bad data. */
#pragma once

#include "timeline/song.h"

enum {
    MOST_LOST_BYTES = 8 /* tracks searched, so that a file of noise stays quick */
};

struct lost_byte {
    uint16_t track;
    uint32_t offset; /* of the byte that should follow it */
    uint8_t value;   /* the one that fits the notes best: a guess */
};

struct lost_bytes {
    struct lost_byte items[MOST_LOST_BYTES];
    size_t count;
};

/* Whether reading out of step can cause this kind of damage. */
bool damage_follows_lost_byte(enum damage_kind kind);

/* One for each track that reads without damage, and with clearly better notes, once it is back. */
struct lost_bytes lost_bytes_find(const struct song *song);
