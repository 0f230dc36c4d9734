/* playback.h - Space: a leader plays the song, as for `play`, and the playhead follows it.
 *
 * The leader sends ahead of time, so it leaves a mark for each moment, and the playhead goes to a
 * mark when that moment comes. A plan never changes under a leader: it is closed, and the next
 * playback_advance opens another that goes on from the last mark.
 */
#pragma once

#include "tui/state/remote.h"

struct app;

/* From `at_ns` on, by the sound's clock, the next thing to be played is at `next`. */
struct mark {
    int64_t at_ns;
    struct position next;
    int64_t next_ns; /* INT64_MIN if it may come at any time; INT64_MAX if playing is over */
    bool is_leaving; /* nothing has been played yet, so a breakpoint at `next` does not stop it */
};

struct playback {
    bool is_playing;
    int speed; /* steps faster than the song's own; negative for slower */
    struct mark reached;
    ARRAY(struct mark) marks; /* those still to come */
    uint64_t unchecked_tick;  /* the first that has not been searched for breakpoints */
    struct remote remote;
};

/* From the start, if the song is over. */
void playback_start(struct app *app);
void playback_pause(struct app *app);
void playback_change_speed(struct app *app, int64_t steps);

/* Ends all sound at once. If it is playing, it will start afresh from wherever the playhead then
 * is. Call it before freeing a song, a comparison or a rendition that may be heard. */
void playback_halt(struct app *app);

/* For when a setting has changed. It will play on by the new ones, with no break in the pulse. */
void playback_replan(struct app *app);

/* If it is playing outside the loop, goes to the loop's start. */
void playback_enter_loop(struct app *app);

/* Sends what is due, and moves the playhead. */
void playback_advance(struct app *app);

/* When that next has work, by the loop's clock; INT64_MAX if paused. */
int64_t playback_deadline_ns(const struct app *app);

/* "1x", "1/4x" or "2 clocks/s". */
void playback_add_speed(struct text *out, const struct playback *playback);
