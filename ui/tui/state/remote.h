/* remote.h - the screen on the wire: what --out sends for a step or a jump, and how --in moves
 * the playhead.
 *
 * Every function but the first does nothing on a screen that has no ports.
 */
#pragma once

#include <poll.h>

#include "port/port.h"
#include "transport/follower.h"

struct app;

struct remote {
    struct follower follower;
    struct port *ports[PORT_DIRECTION_COUNT]; /* NULL where there is none */
    bool owes_settings; /* the output's channels may not be as the stepper's are */
    bool is_following;  /* the move under way is the input's */
    bool has_jumped;    /* and it is more than a step */
    bool is_end_told[PORT_DIRECTION_COUNT];
    uint64_t told_faults[FAULT_COUNT];
};

/* The ports stay the caller's, to close after remote_silence. */
void remote_connect(struct app *app, struct port *in, struct port *out,
                    struct follow_options options);

/* Each is NULL unless there is such a port and it is still open. */
struct port *remote_input(const struct app *app);
struct port *remote_output(const struct app *app);

/* When a message should leave: at once, unless it answers the input. */
int64_t remote_sending_ns(const struct app *app);

/* Each tells the output of a move that the playhead has just made. */
void remote_send_step(struct app *app, const struct position *from);
void remote_send_jump(struct app *app);

/* Passes on an event that the stepper has played, if the input has caused that. */
void remote_relay_event(struct app *app, const struct event *event);

/* For when something else has moved or replaced the stepper. */
void remote_rebase(struct app *app);

/* Releases notes and pedals, and stops a sequencer. */
void remote_silence(struct app *app);

/* Acts on what has come in, plays what is due, and tells of any port that has gone. */
void remote_advance(struct app *app);

/* Says, once for each, that a port has ended or failed. */
void remote_tell_ends(struct app *app);
bool remote_has_lost_output(const struct app *app);

/* When remote_advance next has work, by the monotonic clock; INT64_MAX if only `sources` can say.
 */
int64_t remote_deadline_ns(const struct app *app);
void remote_sources(const struct app *app, struct pollfd sources[PORT_DIRECTION_COUNT]);
