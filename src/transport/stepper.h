/* stepper.h - a playhead that moves through a song and says what a player would do.
 *
 * The position is the next thing to be played. Moving forward plays the events from the old
 * position up to, not including, the new one. Any other move is a jump: it releases the notes
 * sounding and restores the channels to what playing there would have left.
 *
 * It reads no clock and owns no port.
 */
#pragma once

#include "time/grid.h"
#include "timeline/history.h"
#include "timeline/tick_count.h"
#include "transport/message.h"

/* The grids, and two units that follow the song's own events. */
enum step_unit {
    STEP_CLOCK = GRID_CLOCK,
    STEP_SPP = GRID_SPP,
    STEP_BEAT = GRID_BEAT,
    STEP_BAR = GRID_BAR,
    STEP_EVENT,
    STEP_CHANGE, /* of tempo or signature; the end counts as one */
    STEP_UNIT_COUNT
};

/* Any of the functions may be NULL. */
struct stepper_listener {
    void (*play)(void *context, const struct event *event); /* each event of the song played */
    void (*send)(void *context, struct message message);    /* each release and restoration */
    void *context;

    /* Asked now and then in a long restoring, which is then left owed. */
    bool (*wants_to_stop)(void);
};

struct stepper {
    const struct song *song;
    struct stepper_listener listener;
    struct position position;
    bool is_running; /* by the transport messages received */
    struct channel_state channels;
    uint8_t sounding[MIDI_CHANNELS][MIDI_KEYS]; /* Note Ons sent and not yet released */
    bool pedals_are_lifted;                     /* on the wire, whatever `channels` says */
    bool owes_restoring;                        /* `channels` is stale; see stepper_jump_hastily */
    struct cursor cursor;
    struct history history; /* others may seek it too */
};

/* Stopped, at the start. False when memory runs out. */
bool stepper_open(struct stepper *stepper, const struct song *song,
                  struct stepper_listener listener);
void stepper_close(struct stepper *stepper);

/* Whether the last event has been played. */
bool stepper_is_finished(const struct stepper *stepper);

/* Where `count` steps, at least one, would lead. Forward they stop with the step that plays the
 * last event, and back they stop at the start. */
struct position stepper_ahead(struct stepper *stepper, enum step_unit unit, uint64_t count);
struct position stepper_behind(struct stepper *stepper, enum step_unit unit, uint64_t count);

/* The same for STEP_EVENT, in slices of about `events`, for a caller that must stay awake. */
struct tick_count stepper_start_count(const struct stepper *stepper, uint64_t count,
                                      bool is_forward);
void stepper_count_on(struct stepper *stepper, struct tick_count *count, uint32_t events);

/* False, having done nothing, at the end of the song. */
bool stepper_step(struct stepper *stepper, enum step_unit unit, uint64_t count);

/* Plays up to `target`. Does nothing if that lies behind. */
void stepper_play_to(struct stepper *stepper, const struct position *target);

/* Likewise, but it stops after the tick on which it has played so many. True if it has arrived. */
bool stepper_play_towards(struct stepper *stepper, const struct position *target, uint32_t events);

void stepper_jump(struct stepper *stepper, const struct position *target);

/* As stepper_jump, but it never waits for history to reach the target: the channels are then left
 * for stepper_restore. For a screen with no device to mislead. */
void stepper_jump_hastily(struct stepper *stepper, const struct position *target);

/* Restores the channels to where it now stands, if that is owed. */
void stepper_restore(struct stepper *stepper);

/* Ends every note and lifts the pedals. Playing on presses the pedals again. */
void stepper_release(struct stepper *stepper);

/* Acts on Start, Timing Clock, Stop, Continue and Song Position, and ignores all else. */
void stepper_receive(struct stepper *stepper, struct message message);
