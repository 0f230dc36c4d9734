#include "import/packing/chunk_walk.h"

#include "base/array.h"
#include "base/buffer.h"
#include "smf/midi.h"
#include "smf/track_extent.h"

bool chunk_walk_has_song(struct chunk_walk *walk, const struct text *bytes)
{
    const uint8_t *file = (const uint8_t *)bytes->bytes;

    if (bytes->length < SMF_HEADER_BYTES || !begins_with_tag(bytes, "MThd"))
        return false;
    while (!walk->is_astray && bytes->length - walk->offset >= CHUNK_HEADER_BYTES) {
        const uint8_t *chunk = file + walk->offset;
        const size_t size = CHUNK_HEADER_BYTES + (size_t)big_endian(chunk + 4, 4);
        const bool is_track = memcmp(chunk, "MTrk", 4) == 0;

        if (size > bytes->length - walk->offset)
            break;
        walk->is_astray = is_track && memcmp(chunk + size - 3, "\xFF\x2F\0", 3) != 0;
        walk->track_count += is_track;
        walk->offset += size;
    }

    const size_t left = bytes->length - walk->offset;

    return !walk->is_astray &&
           walk->track_count >= MAX(1, big_endian(file + SMF_TRACK_COUNT_OFFSET, 2)) &&
           (left < 4 || memcmp(file + walk->offset, "MTrk", 4) != 0);
}

bool chunk_walk_is_cut_short(const struct text *bytes)
{
    struct chunk_walk walk = {0};

    return begins_with_tag(bytes, "MThd") && !chunk_walk_has_song(&walk, bytes) && !walk.is_astray;
}
