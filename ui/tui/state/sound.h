/* sound.h - what the screen lets you hear, and where: the output, its leader, and steps.
 *
 * The one leader serves Space, which playback.c drives, or else the latest step. On a named output
 * remote.c sends a step's own events, and the leader only adds clicks, or plays the other file.
 */
#pragma once

#include "port/port.h"
#include "transport/leader.h"

struct app;

enum hearing {
    HEAR_SONG,
    HEAR_OTHER, /* B, of two files */
    HEAR_PLAYER,
    HEARING_COUNT
};

struct sound {
    struct leader leader;
    struct play_plan step;
    struct port *port; /* the leader's, until its notes are released; or NULL */
    int64_t lead_ns;   /* how early it sends. With 0 it sends at once, by the loop's clock */
    int64_t horizon_ns;

    struct port_request request; /* for the synthesizer, which is opened when it is first needed */
    struct port synth;
    int64_t opened_ns;

    enum hearing hearing;
    bool is_on;
    bool clicks;
    bool is_unavailable; /* it was tried and failed, and that has been said */
    bool is_synth_open;
    bool is_leading; /* the leader is open */
    bool owes_step;
};

/* Zeroed, it is off, until this says where it can go. */
void sound_offer(struct app *app, struct port_request request, bool is_on);
void sound_close(struct app *app);

/* The named output or the synthesizer; NULL if there is none that can be heard now. */
struct port *sound_output(struct app *app);

/* Starts loading the synthesizer, if that is still to do. True while it goes on. */
bool sound_is_loading(struct app *app);

/* Works a little towards knowing the channels at a position. True once a leader can start there
 * without keeping a key waiting. */
bool sound_approach(struct app *app, const struct position *position);

/* Opens the leader on the output, and adds to the plan what is chosen to be heard. False, having
 * said so, when memory runs out. */
bool sound_open_leader(struct app *app, struct play_plan plan, int64_t lead_ns);
void sound_close_leader(struct app *app);

/* By the leader's clock: the time, and the soonest that a change can be sure to be heard. */
int64_t sound_now_ns(const struct app *app);
int64_t sound_soonest_ns(const struct app *app);

/* When that clock will show a time, or a little before, by the loop's clock. */
int64_t sound_wake_ns(const struct app *app, int64_t at_ns);

/* Has the leader send what is due, calling `after_each` unless it is NULL. A step's end is never
 * due. It leaves some for the next turn rather than keep a key waiting. */
void sound_send_due(struct app *app, void (*after_each)(struct app *app, enum sent sent));

/* Closes the leader, and releases its notes and pedals. */
void sound_hush(struct app *app);

/* Releases what the output holds on these channels, a bit for each. */
void sound_release(struct app *app, uint16_t channels);

/* Plays what a step has passed at the song's own speed, and then lets it die away. */
void sound_step(struct app *app, const struct position *from, const struct position *to);

/* Hears from the synthesizer, and carries a step on. */
void sound_advance(struct app *app);
int64_t sound_deadline_ns(const struct app *app);
int sound_descriptor(const struct app *app);

void sound_toggle(struct app *app);
void sound_toggle_clicks(struct app *app);
void sound_choose(struct app *app, enum hearing hearing);

/* The next of the song, the other file and the chosen player, as far as there are such. */
void sound_choose_next(struct app *app);

bool sound_is_of_other(const struct app *app);
bool sound_is_muted(void *app, const struct event *event);
