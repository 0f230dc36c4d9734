/* note_checks.h - notes that their track never strikes, strikes twice, or gives no length.
 *
 * Notes pair within a track, so the tracks are read one after another and never merged.
 */
#pragma once

#include "check/finding_log.h"

/* One key of one channel. The oldest open note ends first, so counts say all that is needed. */
struct key_state {
    uint64_t tick; /* of the latest start, while a note is open */
    uint32_t open;
};

struct note_check {
    const struct song *song;
    size_t track; /* an index into song->tracks */
    struct track_reader reader;
    uint32_t events_read;
    struct key_state keys[MIDI_CHANNELS * MIDI_KEYS + 1]; /* the last soaks up what is no note */
    uint32_t older[MIDI_CHANNELS * MIDI_KEYS];            /* open notes begun before `tick` */
};

/* "C4 (60) on channel 1", from a first detail of channel x MIDI_KEYS + key. */
void note_add_subject(struct text *out, const struct finding *finding);

/* Takes a zeroed check. */
void note_check_start(struct note_check *check, const struct song *song);

void note_check_work(struct note_check *check, struct finding_log *log, uint32_t events);

static inline bool note_check_is_done(const struct note_check *check)
{
    return check->track == check->song->track_count;
}
