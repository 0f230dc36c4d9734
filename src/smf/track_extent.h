/* track_extent.h - where a track really ends.
 *
 * A chunk's length is a claim. When the bytes around it disagree, End of Track and the next MTrk
 * decide.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    CHUNK_HEADER_BYTES = 8
};

/* The file's bytes, of which those before `end` may hold chunks. */
struct chunk_area {
    const uint8_t *bytes;
    uint32_t end;
};

struct track_extent {
    uint32_t start; /* of the first event, after the chunk's header */
    uint32_t end;
    bool is_truncated;
};

/* Whether a whole chunk header with this name lies at `offset`. */
bool chunk_has_id(const struct chunk_area *area, uint64_t offset, const char *id);

/* Whether a well-formed chunk that is neither MThd nor MTrk lies at `offset`. */
bool chunk_is_foreign(const struct chunk_area *area, uint64_t offset);

/* The first believable track header from `offset` on, or the area's end. */
uint32_t chunk_find_track(const struct chunk_area *area, uint32_t offset);

/* With `trusts_length`, a length that ends on an End of Track is taken without reading events. */
struct track_extent track_extent_find(const struct chunk_area *area, uint32_t header_offset,
                                      bool trusts_length);
