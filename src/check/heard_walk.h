/* heard_walk.h - the song as a synthesizer gets it, for the checks of releases, set-up and silence.
 *
 * Only tracks that share a channel of a port can affect each other. So the walk merges one such
 * group at a time, which in most songs is a single track.
 */
#pragma once

#include "check/event_tally.h"
#include "check/release_checks.h"
#include "check/setup_checks.h"
#include "check/silence.h"
#include "timeline/sweep.h"

struct heard_walk {
    const struct song *song;
    uint16_t *tracks; /* those with channel messages, group by group */
    size_t track_count;
    size_t next_track; /* the first of the next group */
    uint16_t *groups;  /* for each channel of each port: a number that its group shares */

    /* Of the present group. */
    uint16_t channels;
    uint8_t port;
    struct sweep sweep;
    size_t next_reset;
    struct heard_channel heard[MIDI_CHANNELS];

    struct release_check releases;
    struct setup_check setup;
    struct silence silence;
};

/* Takes a zeroed walk, which must be closed even if memory runs out and this returns false. */
bool heard_walk_open(struct heard_walk *walk, const struct song *song);

/* Of two walks of a song that have not begun: gives `second` about half of the groups. */
void heard_walk_share(struct heard_walk *first, struct heard_walk *second);

void heard_walk_close(struct heard_walk *walk);

void heard_walk_run(struct heard_walk *walk, struct finding_log *log, struct event_tally *tally);
