/* setup_checks.h - programs, banks, resets and parameters that miss the notes they are for.
 *
 * One check serves the 16 channels of a port, and takes their events in the order of play.
 */
#pragma once

#include "check/finding_log.h"

/* What a reset takes away that a listener would miss. */
enum setting {
    SETTING_PROGRAM,
    SETTING_VOLUME,
    SETTING_PAN,
    SETTING_EXPRESSION,
    SETTING_BEND_RANGE,
    SETTING_COUNT
};

/* Zero is a channel that nothing has touched. An offset of 0 means no event. */
struct channel_setup {
    struct event_place program_event;
    struct event_place late_bank;  /* came after that program, and before any note */
    struct event_place first_note; /* of the latest tick that has notes */
    struct event_place wiper;      /* the reset that took `wiped` */
    uint8_t program;
    uint8_t bank[2];
    uint8_t program_bank[2];
    uint8_t changed;  /* a bit for each setting that is not at its default */
    uint8_t unplayed; /* and for each that no note has used yet */
    uint8_t wiped;
    uint8_t number_halves; /* a bit for each of controllers 98 to 101 that has been sent */
    uint8_t number[2];
    bool has_played;       /* since the program */
    bool is_conflict_told; /* for this program event */
};

struct setup_check {
    const struct song *song;
    struct channel_setup channels[MIDI_CHANNELS];
    uint8_t (*own_programs)[MIDI_CHANNELS]; /* by track: the last that it chose, plus 1 */
    uint32_t told_reset_offset;
};

/* Takes a zeroed check. False when memory runs out. */
bool setup_check_open(struct setup_check *check, const struct song *song);
void setup_check_close(struct setup_check *check);

/* Takes any channel message. */
void setup_check_take(struct setup_check *check, struct finding_log *log,
                      const struct event *event);
void setup_check_reset(struct setup_check *check, uint8_t channel, const struct event *reset);

/* A channel that no track of the port uses and that is not for drums; false if there is none. */
bool find_free_channel(const struct song *song, uint8_t port, uint8_t *channel);

void check_resets(struct finding_log *log, const struct song *song);
