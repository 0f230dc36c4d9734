/* playback.h - the playhead moving by itself, a clock at a time. It goes by `app->now_ns`.
 *
 * With an output it moves to each event as well, so that every one sounds at its own time.
 */
#pragma once

#include "player/rendition.h"
#include "transport/pacer.h"
#include "tui/state/remote.h"

struct app;

struct playback {
    bool is_playing;
    int speed; /* steps faster than the song's own; negative for slower */
    struct pacer pacer;
    struct rendition *rendition; /* whose times it goes by; NULL for the right ones */
    bool is_waiting;             /* for the sound to load, or the players to be tried */
    bool is_leaving; /* it has yet to move, so a breakpoint at the playhead does not stop it */
    int64_t stop_ns; /* of a breakpoint or the loop's end, once that is within a clock */
    struct remote remote;
};

/* From the start, if the song is over. */
void playback_start(struct app *app);
void playback_pause(struct app *app);
void playback_change_speed(struct app *app, int64_t steps);

/* Carries on from the playhead as it now stands, and forgets any time that has been missed. */
void playback_rebase(struct app *app);

/* If it is playing outside the loop, goes to the loop's start. */
void playback_enter_loop(struct app *app);

int64_t playback_due_ns(const struct app *app, const struct position *position);

/* When it next has to move; INT64_MAX if paused. */
int64_t playback_deadline_ns(struct app *app);

/* Plays the clocks that are due, as far as a breakpoint or the end of the loop. */
void playback_advance(struct app *app);

/* "1x", "1/4x" or "2 clocks/s". */
void playback_add_speed(struct text *out, const struct playback *playback);
