/* release_checks.h - notes that are heard otherwise than their tracks say.
 *
 * One check serves the 16 channels of a port, and takes their events in the order of play.
 */
#pragma once

#include "check/finding_log.h"
#include "timeline/hearing.h"

enum note_fate {
    FATE_DOWN,
    FATE_PEDALLED,      /* something else released it, but a pedal held it on */
    FATE_CUT,           /* by the release of an earlier note */
    FATE_CUT_BY_TWIN,   /* likewise, of one that started on the same tick */
    FATE_CUT_BY_STRAY,  /* by a release for which its track had no note */
    FATE_CUT_BY_MESSAGE /* All Notes Off or a reset */
};

/* A note that its own track has yet to release. */
struct open_note {
    uint64_t tick;
    uint64_t cut_tick;
    uint32_t offset;
    uint32_t cut_offset;
    uint16_t track;
    enum note_fate fate;
};

/* A note that was heard to end before its own release came. */
struct cut_note {
    uint64_t tick;
    uint64_t release_tick;
    uint32_t offset;
    uint32_t cut_offset;
    bool is_silenced; /* on its own tick */
};

struct key_check {
    ARRAY(struct open_note) notes; /* the oldest first */
    uint32_t down_count;
    struct event_place last_start;

    /* One lost release makes every later note of the key look cut. So these count only once each
     * note has had its release. */
    ARRAY(struct cut_note) unconfirmed;
};

/* A zeroed check is ready. */
struct release_check {
    struct key_check keys[MIDI_CHANNELS][MIDI_KEYS];
    struct event_place pedal_presses[MIDI_CHANNELS];
    size_t unconfirmed_count;
    uint64_t last_release_tick; /* that a track gave to a note of its own */
};

/* `heard` is the channel after the event, and `released` the keys that it let go. */
void release_check_take(struct release_check *check, struct finding_log *log,
                        const struct event *event, uint8_t channel,
                        const struct heard_channel *heard, key_set released);

/* Reports what is left sounding on a channel, and makes it ready for another port. */
void release_check_end(struct release_check *check, struct finding_log *log, uint8_t channel,
                       const struct heard_channel *heard);

void release_check_close(struct release_check *check);
