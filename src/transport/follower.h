/* follower.h - a stepper moved by another device's transport messages.
 *
 * Each clock allows one more clock's worth of the song to be played. Its events then run at the
 * estimated rate, and whatever is left of them is played when the next transport message comes.
 * Like the stepper, it reads no clock and owns no port.
 */
#pragma once

#include "transport/clock_meter.h"
#include "transport/stepper.h"

struct follow_options {
    bool is_stepped; /* play each clock's events at once, and never run free */
    enum estimate estimate;
};

struct follower {
    struct stepper *stepper; /* NULL for a meter alone */
    enum estimate estimate;
    struct clock_meter meter;
    int64_t moment_ns; /* when that which the stepper is now playing was due */

    struct position counted; /* where the leader's messages have put it */
    struct position reach;   /* how far it may play; past `counted` only by running free */
    struct pacer pacer;
    int64_t free_at_ns; /* INT64_MAX unless it awaits its first clock */
    bool is_free;

    /* The leader's time less the file's, from the first clock of this run to the latest. */
    bool has_drift;
    struct ratio drift_seconds;
    struct ratio first_clock_lag_seconds;
};

/* Stopped, where the stepper stands. */
struct follower follower_start(struct stepper *stepper, struct follow_options options);

/* Carries on from where a stepper now stands, after something else has moved or replaced it. */
void follower_rebase(struct follower *follower, struct stepper *stepper);

/* Returns what clock_meter_receive does. */
bool follower_receive(struct follower *follower, const struct wire_message *message, int64_t at_ns);

/* When follower_advance next has work; INT64_MAX if only a message can give it any. */
int64_t follower_deadline_ns(const struct follower *follower);
void follower_advance(struct follower *follower, int64_t now_ns);

/* Plays the rest of the clock under way, as if the next message had come. */
void follower_catch_up(struct follower *follower);

/* Where the clock under way ends. */
static inline const struct position *follower_position(const struct follower *follower)
{
    return follower->is_free ? &follower->reach : &follower->counted;
}
