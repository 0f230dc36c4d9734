#include "import/packing/chunk_walk.h"

#include "base/array.h"

enum {
    CHUNK_HEADER_BYTES = 8,
    TRACK_COUNT_OFFSET = 10,
    FILE_HEADER_BYTES = 14
};

static size_t number_at(const char *bytes, size_t size)
{
    size_t number = 0;

    for (size_t i = 0; i < size; i++)
        number = number << 8 | (uint8_t)bytes[i];
    return number;
}

bool chunk_walk_has_song(struct chunk_walk *walk, const struct text *bytes)
{
    if (bytes->length < FILE_HEADER_BYTES || !begins_with_tag(bytes, "MThd"))
        return false;
    while (!walk->is_astray && bytes->length - walk->offset >= CHUNK_HEADER_BYTES) {
        const char *chunk = bytes->bytes + walk->offset;
        const size_t size = CHUNK_HEADER_BYTES + number_at(chunk + 4, 4);
        const bool is_track = memcmp(chunk, "MTrk", 4) == 0;

        if (size > bytes->length - walk->offset)
            break;
        walk->is_astray = is_track && memcmp(chunk + size - 3, "\xFF\x2F\0", 3) != 0;
        walk->track_count += is_track;
        walk->offset += size;
    }

    const size_t left = bytes->length - walk->offset;

    return !walk->is_astray &&
           walk->track_count >= MAX(1, number_at(bytes->bytes + TRACK_COUNT_OFFSET, 2)) &&
           (left < 4 || memcmp(bytes->bytes + walk->offset, "MTrk", 4) != 0);
}

bool chunk_walk_is_cut_short(const struct text *bytes)
{
    struct chunk_walk walk = {0};

    return begins_with_tag(bytes, "MThd") && !chunk_walk_has_song(&walk, bytes) && !walk.is_astray;
}
