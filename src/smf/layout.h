/* layout.h - the header of a Standard MIDI File, and where its tracks lie. */
#pragma once

#include "smf/container.h"
#include "smf/damage.h"
#include "smf/track_extent.h"

struct smf_layout {
    struct container container;
    uint32_t header_end;
    uint16_t stated_format;
    uint16_t stated_track_count;
    uint16_t stated_division;
    uint16_t format;   /* as read: 0, 1 or 2 */
    uint16_t division; /* as read: always usable */
    ARRAY(struct track_extent) tracks;
};

/* Fails only on bytes that hold no MIDI file, or when memory runs out. */
bool smf_layout_read(struct smf_layout *layout, const struct buffer *file,
                     struct damage_log *damage, struct failure *failure);

void smf_layout_free(struct smf_layout *layout);
