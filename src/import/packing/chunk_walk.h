/* chunk_walk.h - whether the bytes read from a text so far make a whole MIDI file.
 *
 * A text does not say where its data ends, or what in it is a remark. The chunks' lengths do.
 */
#pragma once

#include "base/text.h"

/* Starts zeroed, and goes on from where it was as the bytes grow. */
struct chunk_walk {
    size_t offset;
    uint32_t track_count;
    bool is_astray; /* a track did not end where its length says */
};

static inline bool begins_with_tag(const struct text *bytes, const char *tag)
{
    return bytes->length >= strlen(tag) && memcmp(bytes->bytes, tag, strlen(tag)) == 0;
}

/* Whether they hold a header and every track that it promises, and no track is under way. */
bool chunk_walk_has_song(struct chunk_walk *walk, const struct text *bytes);

/* Whether they are a MIDI file that is sound as far as it goes, and stops early. */
bool chunk_walk_is_cut_short(const struct text *bytes);
