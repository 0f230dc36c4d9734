/* writer.h - building a Standard MIDI File in memory, a track at a time.
 *
 * It states every status byte or uses running status as asked, never across a meta or SysEx event.
 * Errors are remembered, and reported once by smf_writer_finish.
 */
#pragma once

#include "base/text.h"
#include "smf/event.h"

enum {
    /* A longer one could be taken for a negative delta. */
    SMF_LONGEST_DELTA = SMF_QUANTITY_MAX - SMF_MOST_TICKS_BACK
};

struct smf_writer {
    struct text bytes; /* the caller takes it, or frees it */
    bool uses_running_status;
    uint32_t track_count;
    size_t track_start;
    uint64_t tick;
    uint8_t running_status;
};

/* `division` is the header's 16 bits. */
struct smf_writer smf_writer_start(uint16_t format, uint16_t division, bool uses_running_status);

void smf_writer_set_division(struct smf_writer *writer, uint16_t division);

void smf_begin_track(struct smf_writer *writer);

/* A whole track, from bytes that are already its events. */
void smf_add_track(struct smf_writer *writer, const void *events, size_t size);

/* Within a track ticks must not fall. A gap too long for one delta is bridged by empty Text events.
 * Each of these returns the offset of the event it wrote. */
size_t smf_write_channel(struct smf_writer *writer, uint64_t tick, uint8_t status, uint8_t first,
                         uint8_t second);
size_t smf_write_meta(struct smf_writer *writer, uint64_t tick, uint8_t meta_type, const void *data,
                      uint32_t size);
size_t smf_write_tempo(struct smf_writer *writer, uint64_t tick, uint32_t us_per_quarter);

/* `status` is F0 or F7, and `data` is what follows it. */
size_t smf_write_sysex(struct smf_writer *writer, uint64_t tick, uint8_t status, const void *data,
                       uint32_t size);

/* Writes End of Track, at the last event's tick if that is later. */
void smf_end_track(struct smf_writer *writer, uint64_t tick);

bool smf_writer_finish(struct smf_writer *writer, struct failure *failure);
