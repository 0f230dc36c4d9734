#include "smf/layout.h"

#include <string.h>

#include "smf/midi.h"

enum {
    HEADER_BODY_BYTES = 6,
    HEADER_BYTES = CHUNK_HEADER_BYTES + HEADER_BODY_BYTES,
    FORMAT_OFFSET = 8,
    TRACK_COUNT_OFFSET = 10,
    DIVISION_OFFSET = 12,
    FALLBACK_DIVISION = 24
};

struct chunk_walk {
    struct smf_layout *layout;
    struct damage_log *damage;
    struct chunk_area area;
    uint32_t offset;
    bool trusts_lengths;
    bool follows_track;
};

static void record(struct damage_log *log, enum damage_kind kind, uint32_t offset, uint32_t size,
                   uint32_t stated, uint32_t actual)
{
    damage_record(
        log, (struct damage){
                 .kind = kind, .offset = offset, .size = size, .stated = stated, .actual = actual});
}

static bool is_usable_division(uint16_t division)
{
    const int frame_rate = 256 - (division >> 8);

    if (division < 0x8000)
        return division != 0;
    return (division & 0xFF) != 0 &&
           (frame_rate == 24 || frame_rate == 25 || frame_rate == 29 || frame_rate == 30);
}

static void read_header(struct smf_layout *layout, const struct chunk_area *area,
                        struct damage_log *damage)
{
    const uint32_t start = layout->container.start;
    const uint8_t *header = area->bytes + start;
    const uint32_t length = big_endian(header + 4, 4);

    layout->stated_format = (uint16_t)big_endian(header + FORMAT_OFFSET, 2);
    layout->stated_track_count = (uint16_t)big_endian(header + TRACK_COUNT_OFFSET, 2);
    layout->stated_division = (uint16_t)big_endian(header + DIVISION_OFFSET, 2);
    layout->header_end = start + HEADER_BYTES;
    if (length > HEADER_BODY_BYTES && length <= area->end - start - CHUNK_HEADER_BYTES &&
        !chunk_has_id(area, layout->header_end, "MTrk"))
        layout->header_end = start + CHUNK_HEADER_BYTES + length;
    else if (length != HEADER_BODY_BYTES)
        record(damage, DAMAGE_HEADER_LENGTH, start + 4, 4, length, 0);

    if (layout->stated_format <= 2)
        layout->format = layout->stated_format;
    else
        record(damage, DAMAGE_BAD_FORMAT, start + FORMAT_OFFSET, 2, layout->stated_format, 0);
    if (is_usable_division(layout->stated_division))
        layout->division = layout->stated_division;
    else
        record(damage, DAMAGE_BAD_DIVISION, start + DIVISION_OFFSET, 2, layout->stated_division, 0);
}

static bool take_track(struct chunk_walk *walk)
{
    const struct track_extent extent =
        track_extent_find(&walk->area, walk->offset, walk->trusts_lengths);
    const uint32_t stated = big_endian(walk->area.bytes + walk->offset + 4, 4);

    if (stated != extent.end - extent.start) {
        const struct damage damage = {
            .kind = extent.is_truncated ? DAMAGE_TRUNCATED : DAMAGE_CHUNK_LENGTH,
            .track_number = (uint32_t)walk->layout->tracks.count + 1,
            .offset = extent.is_truncated ? extent.end : walk->offset + 4,
            .size = extent.is_truncated ? 0 : 4,
            .stated = stated,
            .actual = extent.end - extent.start,
        };

        damage_record(walk->damage, damage);
    }
    walk->offset = extent.end;
    return ARRAY_PUSH(&walk->layout->tracks, extent);
}

static void skip_to(struct chunk_walk *walk, uint32_t end, enum damage_kind kind, uint32_t actual)
{
    record(walk->damage, kind, walk->offset, end - walk->offset, 0, actual);
    walk->offset = end;
}

static void skip_trailing_bytes(struct chunk_walk *walk)
{
    uint32_t tracks = 0;

    for (uint32_t at = chunk_find_track(&walk->area, walk->offset); at < walk->area.end; tracks++)
        at = chunk_find_track(&walk->area, at + 1);
    skip_to(walk, walk->area.end, DAMAGE_TRAILING_BYTES, tracks);
}

static void skip_what_is_no_track(struct chunk_walk *walk)
{
    const struct chunk_area *area = &walk->area;
    const uint32_t left = area->end - walk->offset;
    const bool expects_track = walk->layout->tracks.count < walk->layout->stated_track_count;

    if (chunk_is_foreign(area, walk->offset)) {
        const uint32_t size = big_endian(area->bytes + walk->offset + 4, 4);

        skip_to(walk, walk->offset + CHUNK_HEADER_BYTES + size, DAMAGE_UNKNOWN_CHUNK, 0);
        return;
    }

    const uint32_t next_track = chunk_find_track(area, walk->offset);

    if (expects_track && next_track < area->end)
        skip_to(walk, next_track, DAMAGE_BYTES_BETWEEN_CHUNKS, 0);
    else if (expects_track && memcmp(area->bytes + walk->offset, "MTrk", MIN(left, 4)) == 0)
        skip_to(walk, area->end, DAMAGE_CHUNK_HEADER_CUT, 0);
    else
        skip_trailing_bytes(walk);
}

static bool walk_chunks(struct chunk_walk walk)
{
    const struct smf_layout *layout = walk.layout;

    while (walk.offset < walk.area.end) {
        const size_t found = layout->tracks.count;
        const bool is_track = chunk_has_id(&walk.area, walk.offset, "MTrk") &&
                              found < SMF_MAX_TRACKS &&
                              (found < layout->stated_track_count || walk.follows_track);

        if (!is_track)
            skip_what_is_no_track(&walk);
        else if (!take_track(&walk))
            return false;
        walk.follows_track = is_track;
    }
    return true;
}

/* A length that swallows the next track whole looks right, and shows only in the count. So
 * lengths are trusted first, which reads no events, and doubted if tracks are then missing. */
static bool find_tracks(struct smf_layout *layout, const struct chunk_area *area,
                        struct damage_log *damage)
{
    struct damage_log found = {0};
    struct chunk_walk walk = {layout, &found, *area, layout->header_end, true, true};
    bool walked = walk_chunks(walk);

    if (walked && layout->tracks.count < layout->stated_track_count) {
        damage_log_free(&found);
        layout->tracks.count = 0;
        walk.trusts_lengths = false;
        walked = walk_chunks(walk);
    }
    damage_merge(damage, &found);
    damage_log_free(&found);
    return walked;
}

static void check_track_count(struct smf_layout *layout, struct damage_log *damage)
{
    const uint32_t start = layout->container.start;
    const uint32_t found = (uint32_t)layout->tracks.count;

    if (found != layout->stated_track_count)
        record(damage, DAMAGE_TRACK_COUNT, start + TRACK_COUNT_OFFSET, 2,
               layout->stated_track_count, found);
    if (layout->format == 0 && found > 1) {
        layout->format = 1;
        record(damage, DAMAGE_FORMAT_0_TRACKS, start + FORMAT_OFFSET, 2, 0, found);
    }
}

bool smf_layout_read(struct smf_layout *layout, const struct buffer *file,
                     struct damage_log *damage, struct failure *failure)
{
    *layout = (struct smf_layout){.format = 1, .division = FALLBACK_DIVISION};
    if (!container_find(file, &layout->container, failure))
        return false;

    const struct chunk_area area = {file->bytes, layout->container.end};
    const uint32_t start = layout->container.start;

    if (layout->container.kind == CONTAINER_SMF && start > 0)
        record(damage, DAMAGE_LEADING_BYTES, 0, start, 0, 0);
    if (area.end - start < HEADER_BYTES) {
        layout->header_end = area.end;
        record(damage, DAMAGE_HEADER_CUT, start, area.end - start, 0, 0);
        return true;
    }
    read_header(layout, &area, damage);
    if (!find_tracks(layout, &area, damage))
        return FAIL_NO_MEMORY(failure);
    check_track_count(layout, damage);
    return true;
}

void smf_layout_free(struct smf_layout *layout)
{
    ARRAY_FREE(&layout->tracks);
}
