/* track_output.h - one track of a repaired file, to which events are copied in standard form. */
#pragma once

#include "smf/writer.h"
#include "time/time_map.h"
#include "timeline/track.h"

struct track_output {
    struct smf_writer writer; /* holds this track alone */
    uint64_t end_tick;

    /* The first track takes every tempo and signature. In the others `maps` is NULL. */
    const struct time_map *maps;
    size_t planned[MAP_KIND_COUNT]; /* how many of their events are written */
    uint32_t source_end_offset;     /* of the last track that feeds this one */
};

/* Writes a channel message or a meta event. Ticks must not fall. */
void track_output_copy(struct track_output *output, const struct event *event, uint64_t tick);

/* Moves the reader past the events that can be copied just as they are stored, if any. */
void track_output_copy_stored(struct track_output *output, const struct track *track,
                              struct track_reader *reader);

void track_output_sysex(struct track_output *output, uint8_t status, const struct text *data,
                        uint64_t tick);

/* Ends the track and moves it to the file. */
void track_output_finish(struct track_output *output, struct smf_writer *file);
